using System.Globalization;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace Relievo.Assets;

/// <summary>The images that <c>bake</c> makes.</summary>
public enum BakedMap
{
    /// <summary>The cone map, for <see cref="Technique.Cone"/>.</summary>
    Cones,

    /// <summary>The beam map, for <see cref="Technique.Exact"/>.</summary>
    Beams,

    /// <summary>Normals, green up.</summary>
    Normal,

    /// <summary>Normals, green down.</summary>
    NormalDx,

    /// <summary>Ambient occlusion.</summary>
    Ao,

    /// <summary>Normals with the height in alpha, in 16 bits.</summary>
    NormalHeight,
}

/// <summary>One baked image.</summary>
/// <param name="Hash">
/// Of the file, so that one which was edited, cut short or left by an interrupted bake is never trusted.
/// </param>
/// <param name="Depth">What it was baked for; null for cones and beams, which serve any depth.</param>
internal sealed record BakedImage(string Hash, float? Depth);

/// <summary>The JSON file beside a material's baked images, which says what they were made from.</summary>
/// <param name="Heights">The hash of the heights as they were loaded, whatever file or channel held them.</param>
/// <param name="Wraps">Whether the images tile.</param>
/// <param name="Maps">The images.</param>
internal sealed record BakeDescription(string Heights, bool Wraps, IReadOnlyDictionary<BakedMap, BakedImage> Maps)
{
    public const string Suffix = ".baked.json", ImageSuffix = ".baked.png";

    private const string Format = "relievo-bake";

    // Version 1 had an earlier kind of beams under the name of cones. They are passed over, and derived anew from the heights.
    private const int FirstVersion = 1, Version = 2;

    /// <summary>The description of a material with nothing baked yet.</summary>
    public static BakeDescription Of(Material material)
    {
        HeightField field = material.Height;
        byte[] hash = XxHash128.Hash(MemoryMarshal.AsBytes(field.Samples), seed: (long)field.Width << 32 | (uint)field.Height);
        return new(Convert.ToHexStringLower(hash), material.Edges == EdgeMode.Wrap, new Dictionary<BakedMap, BakedImage>());
    }

    public static string HashOfFile(string path)
    {
        using FileStream stream = InputFiles.Open(path);
        var hash = new XxHash128();
        hash.Append(stream);
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    /// <summary>An image's path follows from its description's, so nothing in a file can lead to another folder.</summary>
    public static string ImagePath(string path, BakedMap map) =>
        $"{path[..^Suffix.Length]}_{Names.Of(map).Replace('-', '_')}{ImageSuffix}";

    /// <exception cref="InputException">The file is unreadable, damaged or of another version.</exception>
    public static BakeDescription Read(string path)
    {
        JsonText json = Parse(path, TextFiles.Read(path));
        if (json["format"]?.Text != Format || json["version"] is not JsonText versionText
            || json["heights"]?["hash"] is not { } hash)
        {
            throw new InputException($"'{path}' does not describe baked maps.");
        }

        float? version = Number(versionText);
        if (version is not (FirstVersion or Version))
        {
            throw new InputException(
                $"'{path}' has version {Spelling.Quote(versionText.Text)}, and this Relievo reads up to {Version}.");
        }

        var maps = new Dictionary<BakedMap, BakedImage>();
        foreach (JsonText entry in json["maps"]?.Children ?? [])
        {
            BakedMap? map = Names.Parse<BakedMap>(entry.Key ?? "");
            bool isObsolete = version == FirstVersion && map == BakedMap.Cones;
            if (map is not null && !isObsolete && entry["hash"] is JsonText imageHash)
            {
                maps[map.Value] = new BakedImage(imageHash.Text, Number(entry["depth"]));
            }
        }

        return new BakeDescription(hash.Text, json["edges"]?.Text == Names.Of(EdgeMode.Wrap), maps);

        static float? Number(JsonText? value) =>
            float.TryParse(value?.Text, CultureInfo.InvariantCulture, out float number) ? number : null;
    }

    /// <summary>Null if there is no file, or none that can be used.</summary>
    public static BakeDescription? TryRead(string path)
    {
        try
        {
            return File.Exists(path) ? Read(path) : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    public bool HasSameSource(BakeDescription other) => Heights == other.Heights && Wraps == other.Wraps;

    /// <summary>Whether an image's file is there and unchanged.</summary>
    public bool IsIntact(string path, BakedMap map)
    {
        string file = ImagePath(path, map);
        return Maps.TryGetValue(map, out BakedImage? image) && File.Exists(file) && HashOfFile(file) == image.Hash;
    }

    public void Write(string path, HeightField field) => AtomicFile.WriteAllText(path, JsonOutput.Text(new JsonObject
    {
        ["format"] = Format,
        ["version"] = Version,
        ["heights"] = new JsonObject
        {
            ["width"] = field.Width,
            ["height"] = field.Height,
            ["bottom"] = field.Bottom,
            ["top"] = field.Top,
            ["hash"] = Heights,
        },
        ["edges"] = Names.Of(Wraps ? EdgeMode.Wrap : EdgeMode.Clamp),
        ["maps"] = DescribeMaps(path),
    }));

    // The reader's own errors advise on editing a scene file, and this file is baked again instead.
    private static JsonText Parse(string path, string text)
    {
        try
        {
            return JsonTextReader.Parse(path, text);
        }
        catch (InputException fault)
        {
            throw new InputException($"'{path}' is damaged: its JSON is broken or missing.", fault);
        }
    }

    private JsonObject DescribeMaps(string path)
    {
        var maps = new JsonObject();
        foreach ((BakedMap map, BakedImage image) in Maps.OrderBy(pair => pair.Key))
        {
            var entry = new JsonObject { ["file"] = Path.GetFileName(ImagePath(path, map)), ["hash"] = image.Hash };
            if (image.Depth is float depth)
            {
                entry["depth"] = depth;
            }

            maps[Names.Of(map)] = entry;
        }

        return maps;
    }
}
