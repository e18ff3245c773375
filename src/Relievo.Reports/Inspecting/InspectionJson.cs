using System.Text.Json.Nodes;

namespace Relievo.Reports;

/// <summary>An inspection for scripts. docs/materials.md describes the format; within a version, keys are only added.</summary>
internal static class InspectionJson
{
    private const int Version = 1;

    /// <param name="parts">One for an input, or one for each entry of a library. None is kept once it is described.</param>
    public static string Write(params IEnumerable<Inspection> parts)
    {
        List<JsonObject> materials = [], objects = [], lights = [], warnings = [];
        foreach (Inspection part in parts)
        {
            materials.AddRange(part.Materials.Select(Describe));
            objects.AddRange(part.Objects.Select(Describe));
            lights.AddRange(part.Lights.Select(light => new JsonObject { ["kind"] = Names.Of(light.Kind) }));
            warnings.AddRange(part.Materials.SelectMany(each => each.Findings.Select(finding => Describe(finding, each))));
            warnings.AddRange(part.Findings.Select(finding => Describe(finding, null)));
        }

        return JsonOutput.Text(new JsonObject
        {
            ["version"] = Version,
            ["materials"] = new JsonArray([.. materials]),
            ["objects"] = new JsonArray([.. objects]),
            ["lights"] = new JsonArray([.. lights]),
            ["warnings"] = new JsonArray([.. warnings]),
        });
    }

    private static JsonObject Describe(InspectedMaterial inspected)
    {
        (Material material, Detection? detection) = (inspected.Material, inspected.Loaded?.Detection);
        return new JsonObject
        {
            ["name"] = material.Name,
            ["source"] = inspected.Source,
            ["maps"] = new JsonObject(inspected.Maps.Select(map =>
                KeyValuePair.Create<string, JsonNode?>(Names.Of(map.Role), Describe(map.Source, map.Width, map.Height)))),
            ["unused"] = JsonOutput.Array(inspected.Loaded?.Unused ?? [], name => name),
            ["range"] = new JsonArray(Math.Round(material.Height.Bottom, 6), Math.Round(material.Height.Top, 6)),
            ["levels"] = inspected.Levels,
            ["polarity"] = Decided(Names.Of(detection?.Polarity.Value ?? Polarity.Height), detection?.Polarity.Evidence),
            ["green"] = material.Normal is null ? null
                : Decided(Names.Of(detection?.Green?.Value ?? GreenConvention.Gl), detection?.Green?.Evidence),
            ["depth"] = Decided(material.Depth, detection?.Depth.Evidence),
            ["correlation"] = detection?.Fit is not SlopeFit fit ? null
                : new JsonObject { ["red"] = Math.Round(fit.Red, 3), ["green"] = Math.Round(fit.Green, 3) },
        };

        static JsonObject Decided(JsonNode value, Evidence? evidence) =>
            new() { ["value"] = value, ["evidence"] = Names.Of(evidence ?? Evidence.Kept) };
    }

    private static JsonObject Describe(MapSource? source, int width, int height) => new()
    {
        ["file"] = source?.File.Name,
        ["channel"] = source?.ChannelName,
        ["width"] = width,
        ["height"] = height,
        ["format"] = source?.File.Header.Format,
        ["bits"] = source?.File.Header.Precision,
        ["float"] = source?.File.Header.IsFloat,
        ["lossy"] = source?.File.Header.Lossy,
    };

    private static JsonObject Describe(InspectedObject item) => new()
    {
        ["name"] = item.Name,
        ["copies"] = item.Copies,
        ["meshes"] = item.Meshes,
        ["triangles"] = item.Triangles,
        ["size"] = new JsonArray(item.Size.X, item.Size.Y, item.Size.Z),
        ["materials"] = JsonOutput.Array(item.Materials, name => name),
        ["animations"] =
            JsonOutput.Array(item.Animations, clip => new JsonObject { ["name"] = clip.Name, ["seconds"] = clip.Seconds }),
    };

    private static JsonObject Describe(Finding finding, InspectedMaterial? owner) => new()
    {
        ["code"] = finding.Code,
        ["material"] = owner?.Material.Name,
        ["source"] = owner?.Source,
        ["message"] = finding.Message,
        ["remedy"] = finding.Remedy,
    };
}
