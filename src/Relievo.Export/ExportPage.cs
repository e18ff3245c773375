using System.Globalization;
using System.Text.RegularExpressions;

namespace Relievo.Export;

/// <summary>
/// An export's README.md, for someone who has only the folder: what the export is, and then as much of the manual's page for the
/// engine as applies to it. Of that page, it leaves out:
/// <list type="bullet">
/// <item>the title and the first paragraph, which says how to make an export;</item>
/// <item>a table's row that names files, if the export has none of them;</item>
/// <item>
/// the text from <c>&lt;!-- if CONDITION --&gt;</c> to <c>&lt;!-- end --&gt;</c>, unless the condition is one of the export's
/// files or <see cref="Features"/>. These do not nest.
/// </item>
/// </list>
/// </summary>
/// <param name="engine">The target.</param>
/// <param name="materials">Those to describe.</param>
/// <param name="files">The export's other files.</param>
internal sealed partial class ExportPage(Engine engine, IReadOnlyList<ExportPage.Entry> materials, IEnumerable<ExportFile> files)
{
    private readonly HashSet<string> _paths = [.. files.Select(file => file.Name)];

    /// <summary>The shader's options; null for an export without a shader.</summary>
    public RenderSettings? Settings { get; init; }

    /// <summary>The technique that the user can switch to in the engine, if there is one.</summary>
    public Technique? OtherTechnique { get; init; }

    private bool HasFolders => materials.Any(each => each.Folder is { Length: > 0 });

    private IEnumerable<(string Name, bool Holds)> Features =>
    [
        ("several", HasFolders),
        ("stacked", materials.Any(each => each.Material.IsStacked)),
        ("switch", OtherTechnique is not null),
    ];

    public ExportFile ToFile()
    {
        string[] manual = ExportText.Template($"engine-{engine.Name}.md").ReplaceLineEndings("\n").Split("\n\n", 3);
        string subject = materials is [var only] ? ExportText.EscapeMarkup(only.Material.Name) : $"{materials.Count} materials";
        string?[] parts =
        [
            $"{manual[0]}: {subject}",
            Introduction(),
            MaterialTable(),
            "Depth is the distance from the height map's white to its black. Level is the height, from 0 to 1, that lies on the "
                + "polygon.",
            OrmWarning(),
            Applicable(manual[2]),
            RayCasts(),
        ];
        return new ExportFile("README.md", BlankLines().Replace(string.Join("\n\n", parts), "\n\n").TrimEnd() + "\n");
    }

    private static string Explanation(Technique technique) => technique switch
    {
        Technique.Flat => "shows the colour alone",
        Technique.Normal => "lights the relief, but leaves every point on the polygon",
        Technique.Parallax => "shifts the texture by one sample of the height",
        Technique.OffsetLimited => "shifts the texture by one sample of the height, and by no more than the depth",
        Technique.Steep => "steps each pixel's ray through equal layers until it is under the surface",
        Technique.Occlusion => "steps each pixel's ray through equal layers, and interpolates between the last two",
        Technique.Relief => "steps each pixel's ray through equal layers, and then bisects",
        Technique.Cone => "steps each pixel's ray through baked cones of empty space: it is fast, and may miss thin features",
        Technique.Exact => "finds the true first hit of each pixel's ray: it misses nothing, at a higher cost",
        _ => throw new ArgumentOutOfRangeException(nameof(technique)),
    };

    // Three significant digits, without an exponent.
    private static string Rounded(float value) =>
        double.Parse(value.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            .ToString("0.#########", CultureInfo.InvariantCulture);

    private static string Row(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |\n";

    private static string Label(Material material)
    {
        string name = ExportText.EscapeMarkup(material.Name);
        return material switch
        {
            { Blend: { } blend } => $"{name} (the first of {blend.Layers.Count + 1} blended layers)",
            { IsStacked: true } => $"{name} (triplanar)",
            _ => name,
        };
    }

    private string Introduction()
    {
        if (Settings is null)
        {
            return "Relievo exported this model with the height maps of its materials, but without a shader that draws them.";
        }

        List<string> lines =
        [
            "Relievo exported this shader and its textures. They give a flat mesh the depth of a height map, without more "
                + "triangles.",
            "",
            $"- The technique is `{Names.Of(Settings.Technique)}`, which {Explanation(Settings.Technique)}.",
        ];
        if (OtherTechnique is Technique other)
        {
            lines.Add($"- You can switch to `{Names.Of(other)}`, which {Explanation(other)}.");
        }

        lines.Add($"- Self-shadows are {Names.Of(Settings.Shadows)}.");
        return string.Join('\n', lines);
    }

    private string MaterialTable()
    {
        List<(string Heading, Func<Material, string?, string> Cell)> columns =
        [
            ("Material", (material, _) => Label(material)),
            ("Depth", (material, _) => HasDepth(material) ? $"{Rounded(material.Depth)} m" : "no relief"),
            ("Level", (material, _) => HasDepth(material) ? Rounded(material.PolygonLevel) : ""),
            ("Tiling", (material, _) => $"{Rounded(material.Tiling.X)} × {Rounded(material.Tiling.Y)}"),
            ("Edges", (material, _) => Names.Of(material.Edges)),
        ];
        if (HasFolders)
        {
            columns.Insert(1, ("Folder", (_, folder) => folder is null ? "" : $"`./{folder}`"));
        }

        IEnumerable<string> rows =
            materials.Select(each => Row(columns.Select(column => column.Cell(each.Material, each.Folder))));
        return Row(columns.Select(column => column.Heading)) + Row(columns.Select(_ => "---")) + string.Concat(rows);

        static bool HasDepth(Material material) => material is { HasRelief: true, Glass: null };
    }

    private string? OrmWarning()
    {
        // Unity's orm.png has the factors in it already.
        if (engine is UnityExport)
        {
            return null;
        }

        IEnumerable<Entry> withOrm = materials.Where(each => each.Folder is not null && _paths.Contains(each.Folder + "orm.png"));
        Material[] packed = [.. withOrm.Select(each => each.Material)];
        if (Array.TrueForAll(packed, material => material is { Roughness: not null, Metalness: not null }))
        {
            return null;
        }

        const string Rule = "`orm.png` holds occlusion, roughness and metalness in red, green and blue. As in glTF, a channel "
            + "without a map is white, and\nthe material's factor scales it.";
        IEnumerable<Material> withoutMetalness = packed.Where(material => material.Metalness is null);
        string[] factors = [.. withoutMetalness.Select(material => Rounded(material.MetalnessFactor)).Distinct()];
        if (factors.Length == 0)
        {
            return Rule;
        }

        string cause = materials.Count == 1 ? "This material has no metalness map, so" : "Where a material has no metalness map,";
        return $"{Rule} {cause} blue is 255.\n**In a material of your own, set the metalness factor to "
            + $"{string.Join(" or ", factors)}, as exported: at 1 the whole surface is metal.**";
    }

    private string Applicable(string manual)
    {
        HashSet<string> names = [.. _paths.Select(path => Path.GetFileName(path))];
        HashSet<string> conditions = [.. names, .. Features.Where(feature => feature.Holds).Select(feature => feature.Name)];
        string text = Conditional().Replace(manual,
            span => conditions.Contains(span.Groups["condition"].Value) ? span.Groups["text"].Value : "");
        return string.Join('\n', text.Split('\n').Where(line => !IsRowOfMissingFiles(line)));

        bool IsRowOfMissingFiles(string line)
        {
            string[] named = [.. FileName().Matches(line).Select(match => match.Groups[1].Value)];
            return line.StartsWith('|') && named.Length > 0 && !named.Any(names.Contains);
        }
    }

    private string? RayCasts()
    {
        if (Settings is null)
        {
            return null;
        }

        string source = _paths.Any(path => Path.GetFileName(path) == "settings.json")
            ? "`ExportedRelief.Load` reads a material's folder of this export"
            : "`ExportedRelief.Load` reads a second export of the material, made for GLSL";
        return $"""
            ## Ray casts

            Physics and picking still see the flat mesh. To find where a ray meets the relief, use the C# package `Relievo.Core`:
            {source}, and `MeshTracer.Cast` gives the hit.
            Relievo's manual has an example, in "Relief in a C# program".
            """.ReplaceLineEndings("\n");
    }

    [GeneratedRegex(@"<!-- if (?<condition>\S+) -->(?<text>.*?)<!-- end -->", RegexOptions.Singleline)]
    private static partial Regex Conditional();

    [GeneratedRegex(@"`(\w+\.[a-z]+)`")]
    private static partial Regex FileName();

    [GeneratedRegex(@"\n{3,}")]
    private static partial Regex BlankLines();

    /// <summary>A material of the export.</summary>
    /// <param name="Material">Its values.</param>
    /// <param name="Folder">Ends in a slash, or is "" for the export's own. Null if it has no files of its own.</param>
    internal sealed record Entry(Material Material, string? Folder = null);
}
