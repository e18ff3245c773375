using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace Relievo.Export;

/// <summary>The HLSL library behind Shader Graph's Custom Function node, and textures with their import settings.</summary>
internal sealed partial class UnityExport : ShaderEngine
{
    public override string Name => "unity";

    protected override IEnumerable<ExportFile> MaterialFiles(ExportedMaterial export, ExportedScene scene)
    {
        (string library, List<string> uniforms) = HlslExport.Translate(export.Shader);
        return
        [
            new("Relief.hlsl", export.Template("unity-relief.hlsl",
                ("uniforms", string.Join('\n', uniforms.Select(line => "static " + line))),
                ("library", PassingMaps(library)),
                ("layers", ExportText.Numbers(export.Shader.Uniforms["reliefLayers"])),
                ("fade", ExportText.Numbers(export.Shader.Uniforms["reliefFade"])))),

            // Unity puts a file's last row first, and the search reads these two by row number.
            .. export.Maps.AsParallel().AsOrdered()
                .Select(map => map.IsExact ? map with { Image = MapPacking.UpsideDown(map.Image) } : map)
                .SelectMany(map => new[] { map.Png, Meta(export, map) }),
            export.SettingsFile,
        ];
    }

    // A node gets its textures as arguments, so each function that reads one, itself or through another, passes them on.
    private static string PassingMaps(string library)
    {
        List<string> readers = ["reliefHeightMap", "reliefSkipMap"];
        foreach (Match function in Function().Matches(library))
        {
            if (readers.Exists(reader => Regex.IsMatch(function.Value, $@"\b{reader}\b")))
            {
                readers.Add(function.Groups[1].Value);
            }
        }

        return Regex.Replace(library, $@"(?m)(^\w+ )?\b({string.Join('|', readers)})\((?=(\))?)", use =>
            use.Value + (use.Groups[1].Success ? "RELIEF_MAPS_PARAM" : "RELIEF_MAPS") + (use.Groups[3].Success ? "" : ", "));
    }

    private static ExportFile Meta(ExportedMaterial export, ExportedMap map)
    {
        // The same in every export of the material, so that references to the texture survive the next one.
        byte[] identity = SHA256.HashData(Encoding.UTF8.GetBytes($"relievo/{export.Material.Name}/{map.Name}"));
        uint size = Math.Clamp(BitOperations.RoundUpToPowerOf2((uint)Math.Max(map.Image.Width, map.Image.Height)), 32, 16384);
        return new ExportFile(map.Name + ".png.meta", ExportText.Template("unity-texture.meta",
            ("guid", Convert.ToHexStringLower(identity, 0, 16)),
            ("mipmaps", ExportText.Flag(map.Mipmaps)),
            ("srgb", ExportText.Flag(map.Kind == MapKind.Color)),
            ("exact", ExportText.Flag(map.IsExact)),
            ("aniso", map.IsExact ? "0" : "8"),
            ("clamp", ExportText.Flag(!export.Wraps)),
            ("alpha", ExportText.Flag(map.Image.Channels == 4)),
            ("normal", ExportText.Flag(map.Kind == MapKind.Normal)),
            ("size", map.IsExact ? "16384" : $"{size}"),
            ("compressed", ExportText.Flag(!map.IsExact))))
        { EngineRewrites = true };
    }

    [GeneratedRegex(@"(?ms)^\w+ (relief\w+)\(.*?^}")]
    private static partial Regex Function();
}
