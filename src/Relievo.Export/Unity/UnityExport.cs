using System.Security.Cryptography;
using System.Text;

namespace Relievo.Export;

/// <summary>The HLSL library behind Shader Graph's Custom Function node, and textures with their import settings.</summary>
internal sealed class UnityExport : ShaderEngine
{
    public override string Name => "unity";

    protected override IEnumerable<ExportFile> MaterialFiles(ExportedMaterial export, ExportedScene scene)
    {
        return
        [
            new("Relief.hlsl", export.Template("unity-relief.hlsl",
                ("library", HlslPrinter.PrintPassingTextures(export.Shader.Library)),
                ("layers", ExportText.Numbers(export.Shader.Uniforms["reliefLayers"])),
                ("fade", ExportText.Numbers(export.Shader.Uniforms["reliefFade"])))),

            // Unity puts a file's last row first, and the search reads these two by row number.
            .. export.Maps.AsParallel().AsOrdered()
                .Select(map => map.IsExact ? map with { Image = MapPacking.UpsideDown(map.Image) } : map)
                .SelectMany(map => new[] { map.Png, Meta(export, map) }),
            export.SettingsFile,
        ];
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
}
