namespace Relievo;

/// <summary>
/// Reads back the relief that <c>relievo export</c> wrote, so that a game's <see cref="MeshTracer"/> hits the very surface that
/// its shader draws. The material has the height, depth, level, tiling, edges, filter and cut-out, the mapping and a blend's
/// layers and weights, and nothing that only gives colour.
/// </summary>
/// <remarks>
/// Triplanar mapping is right-handed, and Unity's shader negates x to make it so. In Unity, cast on a triplanar material with
/// the x of the mesh, of its transform and of the ray negated too.
/// </remarks>
public static class ExportedRelief
{
    private const string SettingsFile = "settings.json";
    private const string HeightName = "relief_height", BlendHeightName = "relief_heights", MaskName = "relief_mask";
    private const string ColorName = "color";
    private const int Alpha = 3;

    /// <summary>Reads the files of one material, exported for GLSL, HLSL, WGSL, Unity or Godot.</summary>
    /// <param name="folder">
    /// The one that holds the material's settings.json. In an export of several materials, each has its own.
    /// </param>
    /// <exception cref="InputException">A file is missing or damaged.</exception>
    public static Material Load(string folder)
    {
        string path = Path.Combine(folder, SettingsFile);
        if (!File.Exists(path))
        {
            throw new InputException(Reading(folder, () => WhyNoSettings(folder)));
        }

        ExportedSettings settings = Reading(path, () => new ExportedSettings(File.ReadAllText(path)));
        PixelImage<byte> heightMap = ReadTexture(folder, HeightTextureName(settings));
        PixelImage<byte>? maskMap = settings.BlendSource == BlendSource.Mask ? ReadTexture(folder, MaskName) : null;
        PixelImage<byte>? colorMap = settings.OpacityCutoff is null ? null : ReadTexture(folder, ColorName);
        return Reading(folder, () =>
        {
            // Older settings do not say which way up the heights are. Of their exports, only Unity's has them upside down.
            string sampler = settings.LayerCount > 1 ? ExportedSettings.BlendHeightSampler : ExportedSettings.HeightSampler;
            if (settings.IsBottomRowFirst(sampler) ?? IsUnityExport(folder))
            {
                CheckSize(heightMap, settings);
                heightMap = MapPacking.UpsideDown(heightMap, settings.LayerCount);
            }

            if (maskMap is not null && settings.IsBottomRowFirst(ExportedSettings.MaskSampler) == true)
            {
                maskMap = MapPacking.UpsideDown(maskMap);
            }

            return Assemble(settings, heightMap, colorMap, maskMap);
        });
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
        return Reading(SettingsFile, () => Assemble(new ExportedSettings(settingsJson), heightMap, colorMap, maskMap: null));
    }

    /// <summary>As <see cref="FromTextures"/>, for a blend.</summary>
    /// <param name="settingsJson">The text of settings.json.</param>
    /// <param name="heightMaps">
    /// The texels of the array <c>relief_heights</c>, RGB or RGBA: each layer as the engine gives it, one after another, as one
    /// tall image.
    /// </param>
    /// <param name="maskMap">For a blend by a mask, the texels of <c>relief_mask</c> or of a mask that replaces it.</param>
    /// <exception cref="InputException">The settings are damaged, or a texture is missing or does not fit them.</exception>
    public static Material FromBlendTextures(string settingsJson, PixelImage<byte> heightMaps, PixelImage<byte>? maskMap = null)
    {
        ArgumentNullException.ThrowIfNull(settingsJson);
        ArgumentNullException.ThrowIfNull(heightMaps);
        return Reading(SettingsFile, () => Assemble(new ExportedSettings(settingsJson), heightMaps, colorMap: null, maskMap));
    }

    private static string WhyNoSettings(string folder)
    {
        if (!Directory.Exists(folder))
        {
            return $"there is no folder '{folder}'. Name the folder of an export that holds a material's {SettingsFile}.";
        }

        string? material = Directory.GetDirectories(folder)
            .OrderBy(path => path, StringComparer.Ordinal)
            .FirstOrDefault(path => File.Exists(Path.Combine(path, SettingsFile)));
        string missing = $"'{folder}' has no {SettingsFile}.";
        const string OwnFolders = "In an export of several materials, each has its own folder";
        return material is not null
            ? $"{missing} {OwnFolders}: load one of those, such as '{material}'."
            : $"{missing} Exports for GLSL, HLSL, WGSL, Unity and Godot can be read, but not those for three.js or glTF. "
                + $"{OwnFolders}.";
    }

    private static string HeightTextureName(ExportedSettings settings) => settings.LayerCount > 1 ? BlendHeightName : HeightName;

    private static bool IsUnityExport(string folder) =>
        Directory.GetFiles(folder, "*.hlsl").Any(file => Path.GetFileName(file) == "Relief.hlsl");

    // Godot's export has its own containers where the others have a PNG.
    private static PixelImage<byte> ReadTexture(string folder, string name)
    {
        string png = Path.Combine(folder, name + ".png");
        string resource = Path.Combine(folder, name + ".tres");
        string array = Path.Combine(folder, name + ".ctexarray");
        if (!File.Exists(png) && File.Exists(resource))
        {
            return Reading(resource, () => GodotTextures.DecodeResource(File.ReadAllText(resource)));
        }

        if (!File.Exists(png) && File.Exists(array))
        {
            return Reading(array, () => GodotTextures.DecodeArray(File.ReadAllBytes(array)));
        }

        return Reading(png, () => PlainPng.Decode(File.ReadAllBytes(png)));
    }

    private static Material Assemble(
        ExportedSettings settings, PixelImage<byte> heightMap, PixelImage<byte>? colorMap, PixelImage<byte>? maskMap)
    {
        CheckSize(heightMap, settings);
        if (settings.BlendSource == BlendSource.Mask && maskMap is null)
        {
            throw new InvalidDataException($"it blends by a mask. Give the texels of {MaskName} to {nameof(FromBlendTextures)}");
        }

        HeightField[] heights = UnpackHeights(heightMap, settings.LayerCount);
        Material relief = settings.IsStacked ? ExportedStack.Read(settings, heights, maskMap) : ReadPlain(settings, heights[0]);
        Material material = relief with
        {
            Name = settings.Name,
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

    private static Material ReadPlain(ExportedSettings settings, HeightField height) => new()
    {
        Height = height,
        HeightMapping = new UvMapping(0, settings.ReadUvTransform()),
        Depth = settings.ReadUniform("reliefDepth", 1)[0],
        Level = settings.ReadUniform("reliefLevel", 1)[0],
    };

    private static void CheckSize(PixelImage<byte> heightMap, ExportedSettings settings)
    {
        float[] size = settings.ReadUniform("reliefSize", 2);
        float width = size[0];
        float height = size[1] * settings.LayerCount;
        if (heightMap.Channels < 3 || heightMap.Width != width || heightMap.Height != height)
        {
            throw new InvalidDataException(
                $"{HeightTextureName(settings)} should be RGB of {width}×{height} texels, but is "
                + $"{heightMap.Width}×{heightMap.Height} with {heightMap.Channels} channels. It must not be resized");
        }
    }

    // Red holds the high byte, and green the low.
    private static HeightField[] UnpackHeights(PixelImage<byte> heightMap, int layerCount)
    {
        int layerHeight = heightMap.Height / layerCount;
        var fields = new HeightField[layerCount];
        for (int layer = 0; layer < layerCount; layer++)
        {
            var samples = new ushort[heightMap.Width * layerHeight];
            for (int i = 0; i < samples.Length; i++)
            {
                int red = (layer * samples.Length + i) * heightMap.Channels;
                samples[i] = (ushort)((heightMap.Samples[red] << 8) | heightMap.Samples[red + 1]);
            }

            fields[layer] = new HeightField(heightMap.Width, layerHeight, samples);
        }

        return fields;
    }

    // Reports a failure to read as an InputException that names the file.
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
