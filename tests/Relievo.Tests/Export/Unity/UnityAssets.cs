using System.Globalization;
using System.Text.RegularExpressions;

namespace Relievo.Tests;

/// <summary>
/// Stands in for Unity's import of a material: its keywords and values, and its textures by GUID with their settings.
/// </summary>
internal sealed class UnityAssets
{
    private readonly string _folder;

    public UnityAssets(string folder)
    {
        _folder = folder;
        Text = File.ReadAllText(Assert.Single(Directory.GetFiles(folder, "*.mat")));
        Keywords = [.. Regex.Matches(Text, @"(?m)^  - (\w+)$").Select(line => line.Groups[1].Value)];
        foreach (Match line in Regex.Matches(Text, @"(?m)^    - (\w+): (.+)$"))
        {
            Values[line.Groups[1].Value] = Numbers(line.Groups[2].Value);
        }

        Values["_BaseColor"] = [.. Values["_BaseColor"].Select(Srgb.ToLinear)];
        foreach (Match entry in Regex.Matches(Text, @"- (\w+):\n +m_Texture: \{(.*)\}\n(.*\n.*)"))
        {
            string name = entry.Groups[1].Value, guid = Field(entry.Groups[2].Value, "guid");
            Values[name + "_ST"] = Numbers(entry.Groups[3].Value);
            if (guid.Length > 0)
            {
                Textures.Add(Import(name, guid));
            }
        }
    }

    public string Text { get; }

    public List<string> Keywords { get; }

    public Dictionary<string, float[]> Values { get; } = [];

    public List<HostTexture> Textures { get; } = [];

    public static string Field(string yaml, string key) => Regex.Match(yaml, $@"\b{key}: (\w+)").Groups[1].Value;

    /// <summary>
    /// A texture as Unity hands it to Direct3D: cut into layers from the top, and each with its last row first.
    /// </summary>
    public static HostTexture Import(string name, string folder, string file)
    {
        string meta = File.ReadAllText(Path.Combine(folder, file + ".meta"));
        PixelImage<byte> image = ExportedFiles.Image(folder, file);
        int layers = Field(meta, "textureShape") == "4" ? int.Parse(Field(meta, "flipbookRows"), provider: null) : 1;
        var imported = new PixelImage<byte>(image.Width, image.Height, Field(meta, "alphaUsage") == "1" ? 4 : 3);
        int height = image.Height / layers;
        foreach ((int x, int y) in image.Pixels())
        {
            image[x, y][..imported.Channels].CopyTo(imported[x, y / height * height + height - 1 - y % height]);
        }

        return new HostTexture(name, imported)
        {
            Layers = layers,
            Filtered = Field(meta, "filterMode") != "0",
            Mipmaps = Field(meta, "enableMipMap") == "1",
            Repeats = Field(meta, "wrapU") == "0",
            Srgb = Field(meta, "sRGBTexture") == "1",
        };
    }

    private static float[] Numbers(string text) =>
        [.. Regex.Matches(text, @"-?\d[\d.e+-]*").Select(number => float.Parse(number.Value, CultureInfo.InvariantCulture))];

    private HostTexture Import(string name, string guid)
    {
        string meta =
            Assert.Single(Directory.GetFiles(_folder, "*.png.meta"), file => Field(File.ReadAllText(file), "guid") == guid);
        return Import(name, _folder, Path.GetFileNameWithoutExtension(meta));
    }
}
