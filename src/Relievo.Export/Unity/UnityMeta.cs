using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using static Relievo.Export.ExportText;

namespace Relievo.Export;

/// <summary>
/// The .meta files of one material's assets: their import settings, and the GUIDs by which scenes and materials refer to them.
/// An asset keeps the GUID that it has. A new one's comes from its place and its material, so that no two in a project are alike.
/// </summary>
internal sealed partial class UnityMeta(ExportedMaterial export, ExportedScene scene)
{
    private const int LargestTexture = 16384;

    private readonly string _identity = Identity(export);

    public static string ShaderGuid(ExportedScene scene) => Present(scene, UnityShader.FileName)
        ?? Fresh(scene, UnityShader.FileName, Identity(scene.Materials[0]));

    public static ExportFile OfShader(ExportedScene scene) =>
        Meta(UnityShader.FileName, ShaderGuid(scene), "ShaderImporter:\n  externalObjects: {}\n  defaultTextures: []\n");

    /// <summary>The edited text, in which what each pattern matches is as in the fresh one.</summary>
    public static string CopyLines(string fresh, string edited, IEnumerable<string> patterns) => patterns.Aggregate(edited,
        (text, pattern) => Regex.Replace(text, pattern + @"(?<!\r)", _ => Regex.Match(fresh, pattern).Value));

    /// <summary>The GUID of a file in the material's folder.</summary>
    public string Guid(string file)
    {
        // Version 0.1 gave the same GUIDs to materials of the same name. The first of them keeps these.
        string? present = Present(scene, export.Folder + file);
        bool taken = scene.Materials.TakeWhile(other => other.Folder != export.Folder)
            .Any(other => Present(scene, other.Folder + file) == present);
        return present is null || taken ? Fresh(scene, export.Folder + file, _identity) : present;
    }

    public ExportFile OfMaterial(string file) =>
        Meta(file, Guid(file), "NativeFormatImporter:\n  externalObjects: {}\n  mainObjectFileID: 2100000\n");

    public ExportFile OfTexture(ExportedMap map)
    {
        uint side = BitOperations.RoundUpToPowerOf2((uint)Math.Max(map.Image.Width, map.Image.Height));
        uint size = Math.Clamp(side, 32, LargestTexture);
        int layers = map.Data?.Layers ?? 1;
        string importer = Template("unity-texture.meta",
            ("mipmaps", Flag(map.Mipmaps)),
            ("srgb", Flag(map.Kind == MapKind.Color)),
            ("exact", Flag(map.IsExact)),
            ("filter", map.Data is { Filtered: false } ? "0" : "2"),
            ("aniso", map.IsExact ? "0" : "8"),
            ("clamp", Flag(!(map.Data?.Repeats ?? export.Wraps))),
            ("alpha", Flag(map.Image.Channels == 4)),
            ("normal", Flag(map.Kind == MapKind.Normal)),
            ("shape", layers > 1 ? "4" : "1"),
            ("layers", $"{layers}"),
            ("size", $"{(map.IsExact ? LargestTexture : size)}"),

            // A blend's normals are an array of plain colours, which block compression would spoil.
            ("compressed", Flag(map.IsCompressed && map.Data?.Sampler != "normalMaps")));
        return Meta(map.Name + ".png", Guid(map.Name + ".png"), importer, "wrapU: .*", "wrapV: .*");
    }

    private static ExportFile Meta(string asset, string guid, string importer, params string[] baked)
    {
        string text = $"fileFormatVersion: 2\nguid: {guid}\n{importer}";
        return new(asset + ".meta", text)
        {
            EngineRewrites = true,
            Refresh = edited => CopyLines(text, edited, ["(?m)^guid: .*", .. baked]),
        };
    }

    private static string? Present(ExportedScene scene, string asset)
    {
        string path = Path.Combine(scene.Job.Folder, asset + ".meta");
        return File.Exists(path) && GuidLine().Match(File.ReadAllText(path)) is { Success: true } line
            ? line.Groups[1].Value : null;
    }

    // The whole path tells copies in one project apart, and the material those that were exported to one place and moved.
    private static string Fresh(ExportedScene scene, string asset, string identity)
    {
        string path = Path.GetFullPath(Path.Combine(scene.Job.Folder, asset));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{path}\n{identity}")), 0, 16);
    }

    private static string Identity(ExportedMaterial export)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(export.SettingsFile.Bytes);
        export.Maps.ToList().ForEach(map => hash.AppendData(map.Image.Samples));
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    [GeneratedRegex("(?m)^guid: ([0-9a-f]{32})")]
    private static partial Regex GuidLine();
}
