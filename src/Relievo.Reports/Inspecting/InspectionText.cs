using static System.FormattableString;

namespace Relievo.Reports;

/// <summary>An inspection for people.</summary>
internal static class InspectionText
{
    // Prose is wrapped to suit a terminal of the usual width.
    private const int LineLength = 100;
    private const int LabelLength = 11;

    /// <param name="parts">One for an input, or one for each entry of a library. Each is described as soon as it comes.</param>
    public static IEnumerable<string> Lines(params IEnumerable<Inspection> parts) =>
        Sections(parts).SelectMany(section => section.Prepend("")).Skip(1);

    private static IEnumerable<IEnumerable<string>> Sections(IEnumerable<Inspection> parts)
    {
        int count = 0, faulty = 0, unreadable = 0;
        foreach (Inspection part in parts)
        {
            count++;
            if (part.Findings.Any(finding => finding.Code == LibraryInspection.Unreadable))
            {
                unreadable++;
            }
            else if (part.Findings.Count > 0 || part.Materials.Any(material => material.Findings.Count > 0))
            {
                faulty++;
            }

            foreach (IEnumerable<string> section in Describe(part))
            {
                yield return section;
            }
        }

        if (count > 1)
        {
            int sound = count - faulty - unreadable;
            yield return [$"{count} materials: {sound} without faults, {faulty} with warnings, {unreadable} unreadable."];
        }
        else if (faulty == 0)
        {
            yield return ["No faults found."];
        }
    }

    private static List<IEnumerable<string>> Describe(Inspection inspection)
    {
        List<IEnumerable<string>> sections =
            inspection.Objects.Count > 1 ? [Tabulate(inspection.Objects)] : [.. inspection.Objects.Select(Describe)];
        if (inspection.Lights.Count > 1)
        {
            IEnumerable<string> kinds = inspection.Lights.CountBy(light => light.Kind)
                .Select(kind => $"{kind.Value} {Names.Of(kind.Key)}");
            sections.Add(["Lights: " + string.Join(", ", kinds)]);
        }

        sections.AddRange(inspection.Materials.Select(Describe));
        sections.AddRange(inspection.Findings.Select(finding => Describe(finding, "")));
        return sections;
    }

    private static IEnumerable<string> Describe(InspectedObject item) =>
    [
        $"Object {Name(item)}",
        .. Row("triangles", Invariant($"{item.Triangles:N0}") + (item.Meshes > 1 ? $" in {item.Meshes} meshes" : "")),
        .. Row("size", Size(item)),
        .. Row("materials", string.Join(", ", item.Materials)),
        .. Row(
            "animations", string.Join(", ", item.Animations.Select(clip => Invariant($"{clip.Name} ({clip.Seconds:0.##} s)")))),
    ];

    private static IEnumerable<string> Tabulate(IReadOnlyList<InspectedObject> objects) => TextTable.Lines(
        [
            ["Objects", "triangles", "size", "materials"],
            .. objects.Select(item =>
                new[] { "  " + Name(item), Invariant($"{item.Triangles:N0}"), Size(item), string.Join(", ", item.Materials) }),
        ],
        column => column == 1);

    private static string Name(InspectedObject item) => item.Copies == 1 ? item.Name : $"{item.Name} ×{item.Copies}";

    private static string Size(InspectedObject item) =>
        Invariant($"{item.Size.X:0.###} × {item.Size.Y:0.###} × {item.Size.Z:0.###}");

    private static List<string> Describe(InspectedMaterial inspected)
    {
        (Material material, Detection? detection) = (inspected.Material, inspected.Loaded?.Detection);
        int nameLength = inspected.Maps.Select(map => map.Source?.ToString().Length + 2 ?? 0).DefaultIfEmpty().Max();
        string withoutMaps = material.Glass is null ? "none" : "none: it is glass";
        List<string> lines =
        [
            $"Material {material.Name}",
            .. Row("from", inspected.Source),
            .. inspected.Maps.Select(map => Label(Names.Of(map.Role)) + (map.Source?.ToString() ?? "").PadRight(nameLength)
                + (map.Source?.File.Header.ToString() ?? $"{map.Width}×{map.Height}")),
            .. Row("maps", inspected.Maps.Any() ? null : withoutMaps),
            .. Row("not used", Listing.Of(inspected.Loaded?.Unused ?? [])),
        ];
        if (inspected.HasHeight)
        {
            lines.AddRange(
            [
                "",
                .. Row("range", RangeText(inspected)),
                .. Row("polarity", detection?.PolarityText),
                .. material.Normal is null ? Row("normals", "from the height") : Row("green", detection?.GreenText),
                .. Row("depth", detection?.DepthText["depth ".Length..] ?? Invariant($"{material.Depth:G4}")),
                .. Row("drawn at", detection is null || detection.Depth.Value == material.Depth ? null
                    : Invariant($"{material.Depth:G4} in the model's units")),
                .. Row("evidence", detection?.Fit is not SlopeFit fit ? null : $"the slopes correlate with {fit}"),
            ]);
        }

        return [.. lines, .. inspected.Findings.SelectMany(finding => Describe(finding, "  ").Prepend(""))];
    }

    private static string RangeText(InspectedMaterial inspected)
    {
        HeightField heights = inspected.Material.Height;
        string range = Invariant($"{heights.Bottom:0.00#} to {heights.Top:0.00#}, in {inspected.Levels:N0} levels");
        bool isHarmless =
            inspected.Levels > 1 && HeightChecks.IsNarrow(heights) && HeightChecks.DepthAllowsForRange(inspected.Loaded);
        return isHarmless ? $"{range} (narrow, but the depth allows for that)" : range;
    }

    private static IEnumerable<string> Describe(Finding finding, string indent) =>
        [.. Wrapped(indent + "warning: ", finding.Message), .. Wrapped(indent + "remedy:  ", finding.Remedy)];

    private static string Label(string label) => $"  {label.PadRight(LabelLength)} ";

    private static IEnumerable<string> Row(string label, string? text) => Wrapped(Label(label), text ?? "");

    /// <summary>The text after its label, with further lines indented to match. No text gives no lines.</summary>
    private static IEnumerable<string> Wrapped(string label, string text)
    {
        int room = LineLength - label.Length;
        while (text != "")
        {
            int end = LineEnd(text, room);
            yield return label + text[..end];
            text = text[end..].TrimStart();
            label = new string(' ', label.Length);
        }
    }

    // A word that is longer than a line, such as a path, is not broken.
    private static int LineEnd(string text, int room)
    {
        if (text.Length <= room)
        {
            return text.Length;
        }

        int lastSpace = text.LastIndexOf(' ', room);
        return lastSpace > 0 ? lastSpace : (text + " ").IndexOf(' ', room);
    }
}
