using System.Text.Json.Nodes;
using Relievo.Assets;

namespace Relievo.Tests;

/// <summary>A texture as a host uploads it: RGBA, the first row first, and layer after layer.</summary>
internal sealed record HostTexture(string Name, PixelImage<byte> Image)
{
    public int Layers { get; init; } = 1;

    public bool Filtered { get; init; } = true;

    public bool Mipmaps { get; init; } = true;

    public bool Repeats { get; init; }

    public bool Srgb { get; init; }

    public int Height => Image.Height / Layers;

    public byte[] Rgba
    {
        get
        {
            byte[] texels = new byte[4 * Image.Width * Image.Height];
            texels.AsSpan().Fill(255);
            for (int index = 0; index < texels.Length / 4; index++)
            {
                Image[index % Image.Width, index / Image.Width].CopyTo(texels.AsSpan(4 * index));
            }

            return texels;
        }
    }
}

/// <summary>What a host reads from a material's folder.</summary>
internal sealed record ExportedFiles(IReadOnlyList<HostTexture> Textures, Dictionary<string, float[]> Uniforms)
{
    /// <summary>The uniforms that version 0.1 had, in the order of its constant buffer.</summary>
    public static IReadOnlyList<string> FirstUniforms { get; } =
        ["reliefSize", "reliefRange", "reliefFade", "reliefLayers", "reliefDepth", "reliefLevel"];

    /// <summary>
    /// Whether a host on llvmpipe puts the bytes in 16-bit texels, as the preview does. It rounds what it filters from 8-bit
    /// texels to 8 bits, which a GPU does not. That moves a layered search, or a mask's weight, off the preview's.
    /// </summary>
    public static bool NeedsWideTexels(EngineCase item) =>
        item.Settings.Technique is Technique.Steep or Technique.Relief || item.Subject.Material.Blend?.Mask is not null;

    /// <summary>All that settings.json lists, and the examples' ordinary maps.</summary>
    public static ExportedFiles Read(string folder)
    {
        JsonNode settings = Settings(folder);
        IEnumerable<HostTexture> data = settings["textures"]!.AsObject().Select(entry =>
            new HostTexture(entry.Key, Image(folder, (string)entry.Value!["file"]!))
            {
                Layers = (int)entry.Value["layers"]!,
                Filtered = (string?)entry.Value["filter"] == "linear",
                Srgb = (bool)entry.Value["srgb"]!,
                Mipmaps = (bool)entry.Value["mipmaps"]!,
                Repeats = (string?)entry.Value["wrap"] == "repeat",
            });
        return new([.. data, .. Maps(folder)],
            settings["uniforms"]!.AsObject().ToDictionary(entry => entry.Key, entry => Floats(entry.Value!)));
    }

    /// <summary>
    /// Only what the manual of version 0.1 asked for: two RGB textures, the second unfiltered, and six uniforms.
    /// </summary>
    public static ExportedFiles ReadAsFirstReleased(string folder)
    {
        JsonNode settings = Settings(folder);
        HostTexture[] data =
        [
            new("reliefHeightMap", Image(folder, "relief_height.png")) { Repeats = (string?)settings["edges"] == "wrap" },
            new("reliefSkipMap", Image(folder, "relief_skip.png")) { Filtered = false, Mipmaps = false },
        ];
        Assert.All(data, texture => Assert.Equal(3, texture.Image.Channels));
        return new(data, FirstUniforms.ToDictionary(name => name, name => Floats(settings["uniforms"]![name]!)));
    }

    public static JsonNode Settings(string folder) => JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "settings.json")))!;

    public static PixelImage<byte> Image(string folder, string file) => ImageFiles.LoadColor(Path.Combine(folder, file));

    private static IEnumerable<HostTexture> Maps(string folder) => new[] { "color", "normal", "orm" }
        .Where(name => File.Exists(Path.Combine(folder, name + ".png")))
        .Select(name => new HostTexture(name + "Map", Image(folder, name + ".png"))
        {
            Srgb = name == "color",
            Repeats = (string?)Settings(folder)["edges"] == "wrap",
        });

    private static float[] Floats(JsonNode value) => value is JsonArray many ? [.. many.GetValues<float>()] : [(float)value];
}
