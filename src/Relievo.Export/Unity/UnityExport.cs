using System.Text.Json.Nodes;

namespace Relievo.Export;

/// <summary>
/// A shader and materials for Unity 6's URP, entry points for Shader Graph, and textures with their import settings.
/// </summary>
internal sealed class UnityExport : LibraryEngine
{
    private const string NodesFile = "Relief.hlsl", ConeNodesFile = "ReliefCone.hlsl";

    public override string Name => "unity";

    protected override bool SwitchesQuality => true;

    protected override IEnumerable<ExportFile> LibraryFiles(ExportedScene export)
    {
        var shader = new UnityShader(export);
        List<ExportFile> files = [.. shader.Files, UnityMeta.OfShader(export)];

        // A node has no ports for layers.
        if (!export.Materials[0].Material.IsStacked)
        {
            files.AddRange(NodeFiles(export.Materials[0], shader.Nodes));
        }

        return files;
    }

    protected override IEnumerable<ExportFile> OwnFiles(ExportedMaterial export, ExportedScene scene)
    {
        List<ExportedMap> maps = [.. export.Maps.Select(map => ForUnity(map, export.Material))];
        var meta = new UnityMeta(export, scene);
        ExportFile material = UnityMaterial.File(export, scene, meta);

        // A graph's node names a file, so each material of several has one that holds its own options. It names both
        // includes, as not every preprocessor looks for one beside the file that includes it.
        string nodes = SharedShader.Options(export, scene)
            + $"#include \"{export.Root}{UnityShader.LibraryFile}\"\n#include \"{export.Root}{NodesFile}\"\n";
        return
        [
            material,
            meta.OfMaterial(material.Name),
            .. export.Folder.Length == 0 ? [] : NodeFiles(export, nodes),
            .. maps.AsParallel().AsOrdered().SelectMany(map => new[] { map.Png, meta.OfTexture(map) }),
            new("settings.json", ExportText.Json(Settings(export))),
        ];
    }

    // Each folder's Relief.hlsl is still written.
    protected override IEnumerable<ExportFile> FormerFiles(ExportedMaterial export, ExportedScene scene) => [];

    // The source of Shader Graph's nodes, and a second one that chooses cone if the export has its data.
    private static IEnumerable<ExportFile> NodeFiles(ExportedMaterial export, string source)
    {
        yield return new(NodesFile, source);
        if (export.OtherTechnique is not null)
        {
            yield return new(ConeNodesFile, $"#define RELIEF_TECHNIQUE RELIEF_CONE\n#include \"{NodesFile}\"\n");
        }
    }

    private static ExportedMap ForUnity(ExportedMap map, Material material) => map switch
    {
        // Unity puts an image's last row first, and the search reads by row number. It takes an array's layers from the top.
        { IsExact: true, Data: ShaderTexture data } => map with { Image = MapPacking.UpsideDown(map.Image, data.Layers) },
        { Kind: MapKind.Values, Data: null } => map with { Image = WithConstants(map.Image, material) },
        _ => map,
    };

    // A graph connects each channel as it is, so one that has no map holds the material's own value. White would make stone
    // metal.
    private static PixelImage<byte> WithConstants(PixelImage<byte> orm, Material material)
    {
        byte?[] constants =
        [
            null,
            material.Roughness is null ? ToByte(material.RoughnessFactor) : null,
            material.Metalness is null ? ToByte(material.MetalnessFactor) : null,
        ];
        return new(orm.Width, orm.Height, orm.Channels, [.. orm.Samples.Select((value, index) => constants[index % 3] ?? value)]);

        static byte ToByte(float value) => (byte)MathF.Round(255 * Math.Clamp(value, 0, 1));
    }

    private static JsonObject Settings(ExportedMaterial export)
    {
        JsonObject settings = export.Describe();
        foreach (ShaderTexture texture in export.Textures.Where(texture => !texture.IsMap))
        {
            settings["textures"]![texture.Sampler]!["bottomRowFirst"] = true;
        }

        // These are factors of orm.png, which has the constants in it already.
        if (export.Maps.Any(map => map is { Kind: MapKind.Values, Data: null }))
        {
            settings["roughness"] = export.Material.Roughness is null ? 1 : export.Material.RoughnessFactor;
            settings["metalness"] = export.Material.Metalness is null ? 1 : export.Material.MetalnessFactor;
        }

        return settings;
    }
}
