namespace Relievo;

/// <summary>
/// Reads back the relief that <c>relievo export</c> wrote, so that a game's <see cref="MeshTracer"/> hits the very surface that
/// its shader draws. The material has the height, depth, level, tiling, edges and cut-out, and nothing that only gives colour.
/// </summary>
public static class ExportedRelief
{
    private const string SettingsFile = "settings.json", Height = "relief_height", Color = "color";
    private const int Alpha = 3;

    /// <summary>Reads the files of one material, exported for GLSL, HLSL, Unity or Godot.</summary>
    /// <param name="folder">The one that holds the material's settings.json.</param>
    /// <exception cref="InputException">A file is missing or damaged.</exception>
    public static Material Load(string folder)
    {
        string path = Path.Combine(folder, SettingsFile);
        ExportedSettings settings = Reading(path, () => new ExportedSettings(File.ReadAllText(path)));
        PixelImage<byte> heightMap = Texture(Height);

        // Older settings do not say which way up the file is. Of their exports, only Unity's has it upside down.
        bool isUpsideDown = settings.BottomRowFirst ?? Directory.GetFiles(folder, "*.hlsl").Any(IsUnityInclude);
        PixelImage<byte>? colorMap = settings.OpacityCutoff is null ? null : Texture(Color);
        return Reading(folder, () => Assemble(settings, isUpsideDown ? MapPacking.UpsideDown(heightMap) : heightMap, colorMap));

        PixelImage<byte> Texture(string name)
        {
            (string png, string resource) = (Path.Combine(folder, name + ".png"), Path.Combine(folder, name + ".tres"));
            return File.Exists(resource) && !File.Exists(png)
                ? Reading(resource, () => PlainPng.Decode(PngInGodotResource(File.ReadAllText(resource))))
                : Reading(png, () => PlainPng.Decode(File.ReadAllBytes(png)));
        }

        static bool IsUnityInclude(string file) => Path.GetFileName(file) == "Relief.hlsl";
    }

    /// <summary>For a packaged game, whose engine holds the textures and no longer the files.</summary>
    /// <param name="settingsJson">The text of settings.json.</param>
    /// <param name="heightMap">The texels of <c>relief_height</c>, RGB or RGBA, in the order that the engine gives them.</param>
    /// <param name="colorMap">The RGBA texels of <c>color</c>, top row first. Without them, nothing is cut out.</param>
    /// <exception cref="InputException">The settings are damaged, or the texture is not the one that they describe.</exception>
    public static Material FromTextures(string settingsJson, PixelImage<byte> heightMap, PixelImage<byte>? colorMap = null)
    {
        ArgumentNullException.ThrowIfNull(settingsJson);
        ArgumentNullException.ThrowIfNull(heightMap);
        return Reading(SettingsFile, () => Assemble(new ExportedSettings(settingsJson), heightMap, colorMap));
    }

    private static Material Assemble(ExportedSettings settings, PixelImage<byte> heightMap, PixelImage<byte>? colorMap)
    {
        if (heightMap.Channels < 3 || new Vector2(heightMap.Width, heightMap.Height) != settings.Size)
        {
            throw new InvalidDataException(
                $"{Height} should be RGB of {settings.Size.X}×{settings.Size.Y} texels, but is "
                + $"{heightMap.Width}×{heightMap.Height} with {heightMap.Channels} channels. It must not be resized");
        }

        // Red holds the high byte, and green the low.
        var heights = new ushort[heightMap.Width * heightMap.Height];
        for (int i = 0, at = 0; i < heights.Length; i++, at += heightMap.Channels)
        {
            heights[i] = (ushort)(heightMap.Samples[at] << 8 | heightMap.Samples[at + 1]);
        }

        var material = new Material
        {
            Name = settings.Name,
            Height = new HeightField(heightMap.Width, heightMap.Height, heights),
            HeightMapping = new UvMapping(0, settings.UvTransform),
            Depth = settings.Depth,
            Level = settings.Level,
            Edges = settings.Edges,
            Filter = settings.Filter,
            DoubleSided = settings.DoubleSided,
        };
        if (settings.OpacityCutoff is not float cutoff || colorMap is not { Channels: > Alpha })
        {
            return material;
        }

        var opacity = new TextureMap(colorMap, Alpha) { Mapping = material.HeightMapping };
        return material with { Opacity = opacity, OpacityCutoff = cutoff };
    }

    // The resource's one string is base 64: five words of header, then each mipmap as its length, "PNG " and a PNG file.
    private static byte[] PngInGodotResource(string text)
    {
        const int BeforeFirstPng = 28;
        return text.Split("PackedByteArray(\"") is [_, string rest] && Convert.FromBase64String(rest.Split('"')[0]) is var data
            && data.Length > BeforeFirstPng
            ? data[BeforeFirstPng..]
            : throw new InvalidDataException("it holds no texture data");
    }

    private static T Reading<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure)
            when (failure is IOException or UnauthorizedAccessException or InvalidDataException or FormatException)
        {
            throw new InputException($"cannot read the export's '{name}': {failure.Message.TrimEnd('.')}.", failure);
        }
    }
}
