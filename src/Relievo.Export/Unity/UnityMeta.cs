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
    // The range of the importer's maxTextureSize, in texels.
    private const int SmallestTexture = 32, LargestTexture = 16384;

    // Values of Unity's FilterMode and TextureImporterShape.
    private const string Point = "0", Trilinear = "2";
    private const string Texture2D = "1", Texture2DArray = "4";

    private readonly string _contentHash = ContentHash(export);

    public static string ShaderGuid(ExportedScene scene) => ExistingGuid(scene, UnityShader.FileName)
        ?? NewGuid(scene, UnityShader.FileName, ContentHash(scene.Materials[0]));

    public static ExportFile OfShader(ExportedScene scene) =>
        Meta(UnityShader.FileName, ShaderGuid(scene), "ShaderImporter:\n  externalObjects: {}\n  defaultTextures: []\n");

    /// <summary>The edited text, in which what each pattern matches is as in the fresh one.</summary>
    public static string CopyLines(string fresh, string edited, IEnumerable<string> patterns)
    {
        foreach (string pattern in patterns)
        {
            // The lookbehind keeps the carriage return of a file that has Windows's line ends.
            string line = Regex.Match(fresh, pattern).Value;
            edited = Regex.Replace(edited, pattern + @"(?<!\r)", _ => line);
        }

        return edited;
    }

    /// <summary>The GUID of a file in the material's folder.</summary>
    public string Guid(string file)
    {
        // Version 0.1 gave the same GUIDs to materials of the same name. The first of them keeps these.
        string? existing = ExistingGuid(scene, export.Folder + file);
        bool taken = scene.Materials.TakeWhile(other => other.Folder != export.Folder)
            .Any(other => ExistingGuid(scene, other.Folder + file) == existing);
        return existing is null || taken ? NewGuid(scene, export.Folder + file, _contentHash) : existing;
    }

    public ExportFile OfMaterial(string file) =>
        Meta(file, Guid(file), "NativeFormatImporter:\n  externalObjects: {}\n  mainObjectFileID: 2100000\n");

    public ExportFile OfTexture(ExportedMap map)
    {
        uint side = BitOperations.RoundUpToPowerOf2((uint)Math.Max(map.Image.Width, map.Image.Height));
        uint size = Math.Clamp(side, SmallestTexture, LargestTexture);
        int layers = map.Data?.Layers ?? 1;
        string importer = Template("unity-texture.meta",
            ("mipmaps", Flag(map.Mipmaps)),
            ("srgb", Flag(map.Kind == MapKind.Color)),
            ("exact", Flag(map.IsExact)),
            ("filter", map.Data is { Filtered: false } ? Point : Trilinear),
            ("aniso", map.IsExact ? "0" : "8"),
            ("clamp", Flag(!(map.Data?.Repeats ?? export.Wraps))),
            ("alpha", Flag(map.Image.Channels == 4)),
            ("normal", Flag(map.Kind == MapKind.Normal)),
            ("shape", layers > 1 ? Texture2DArray : Texture2D),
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

    private static string? ExistingGuid(ExportedScene scene, string asset)
    {
        string path = Path.Combine(scene.Job.Folder, asset + ".meta");
        if (!File.Exists(path))
        {
            return null;
        }

        Match line = GuidLine().Match(File.ReadAllText(path));
        return line.Success ? line.Groups[1].Value : null;
    }

    // The whole path tells apart copies in one project. The material's hash tells apart exports that were written to the same
    // place and then moved.
    private static string NewGuid(ExportedScene scene, string asset, string contentHash)
    {
        string path = Path.GetFullPath(Path.Combine(scene.Job.Folder, asset));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{path}\n{contentHash}")), 0, 16);
    }

    private static string ContentHash(ExportedMaterial export)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(export.SettingsFile.Bytes);
        foreach (ExportedMap map in export.Maps)
        {
            hash.AppendData(map.Image.Samples);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    [GeneratedRegex("(?m)^guid: ([0-9a-f]{32})")]
    private static partial Regex GuidLine();
}
