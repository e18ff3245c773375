namespace Relievo.Assets;

/// <summary>
/// Reads MTL libraries, with the PBR statements that Blender and others add. Only materials in use load their maps.
/// </summary>
internal sealed class MtlReader(ModelSource source)
{
    private readonly Dictionary<string, Dictionary<string, Statement>> _materials = [];
    private readonly Dictionary<string, PixelImage<byte>> _images = [];
    private bool _anyLibrary;

    public void Read(Statement mtllib)
    {
        // Either one name with spaces in it, or several names.
        string name = mtllib.Rest.Trim('"');
        string?[] paths = source.Find(source.Path, name) is string whole ? [whole]
            : Array.ConvertAll(mtllib.Words, word => source.Find(source.Path, word));
        foreach (string? path in paths)
        {
            if (path is null)
            {
                // Models are so often passed on without their library that the shape alone is still worth drawing.
                source.Warn?.Invoke(
                    $"'{source.Path}' line {mtllib.Line}: the material library {Spelling.Quote(name)} is missing, "
                    + "so its materials are plain. Put it beside the model.");
                return;
            }

            _anyLibrary = true;
            Dictionary<string, Statement>? current = null;
            foreach (Statement statement in Statement.All(path, TextFiles.Read(path)))
            {
                if (statement.Keyword == "newmtl")
                {
                    _materials[statement.Rest] = current = [];
                }

                current?[statement.Keyword] = statement;
            }
        }
    }

    /// <summary>The material of that name, and whether it has relief whose depth the file leaves open.</summary>
    public (Material Material, bool NeedsDepth) Create(string name)
    {
        Dictionary<string, Statement>? said = _materials.GetValueOrDefault(name)
            ?? _materials.FirstOrDefault(pair => ReferencedFiles.ReadAlike(pair.Key, name)).Value;
        if (said is null)
        {
            if (_anyLibrary && name != "")
            {
                source.Warn?.Invoke(
                    $"'{source.Path}' uses the material {Spelling.Quote(name)}, which no library has, so it is plain.");
            }

            return (ModelSource.Plain, false);
        }

        MapStatement? bump = Map("bump", "map_bump"), normal = Map("norm", "map_norm", "map_kn"),
        height = Map("disp", "map_disp");
        if (bump is not null && (normal is null || height is null))
        {
            // By the format a bump map holds heights, but Blender and others put normal maps there.
            (normal, height) = IsNormalMap(Image(bump)) ? (normal ?? bump, height) : (normal, height ?? bump);
        }

        (TextureMap? color, TextureMap? roughness) = (Texture(Map("map_kd")), Texture(Map("map_pr")));
        (TextureMap? metalness, TextureMap? emission) = (Texture(Map("map_pm")), Texture(Map("map_ke")));
        var material = new Material
        {
            Name = name,
            Color = color,
            ColorFactor = color is not null ? Vector3.One : Color("kd") ?? ModelSource.Plain.ColorFactor,
            Normal = Texture(normal),
            NormalScale = normal?.Option("-bm", 0) ?? 1,
            Roughness = roughness,

            // Walter et al. 2007 match a Phong exponent with α = √(2 / (Ns + 2)), and roughness is √α.
            RoughnessFactor = roughness is not null ? 1
                : Share("pr") ?? (Number("ns") is float exponent ? MathF.Pow(2 / (MathF.Max(exponent, 0) + 2), 0.25f) : 0.6f),
            Metalness = metalness,
            MetalnessFactor = metalness is not null ? 1 : Share("pm") ?? 0,
            Emission = emission,
            EmissionFactor = emission is not null ? Vector3.One : Color("ke") ?? default,
            Opacity = Texture(Map("map_d"), preferAlpha: true),
        };
        if (height is null)
        {
            return (material, false);
        }

        material = material with
        {
            Height = ImageFiles.LoadHeight(Locate(height), height.Channel ?? 0, source.Warn),
            HeightMapping = height.Mapping,
            Edges = height.Clamps ? EdgeMode.Clamp : EdgeMode.Wrap,
        };

        // Exporters write the format's default, -mm 0 1, without meaning a depth of one unit.
        return height.Option("-mm", 1) is float gain && (gain, height.Option("-mm", 0)) != (1, 0)
            ? (source.Displace(material, gain, height.Option("-mm", 0)!.Value), false)
            : (material, true);

        MapStatement? Map(params string[] keywords) =>
            keywords.Where(said.ContainsKey).Select(keyword => new MapStatement(said[keyword])).FirstOrDefault();

        float? Number(string keyword) => said.TryGetValue(keyword, out Statement statement) ? statement.Numbers(1)[0] : null;

        float? Share(string keyword) => Number(keyword) is float value ? Math.Clamp(value, 0, 1) : null;

        Vector3? Color(string keyword) => !said.TryGetValue(keyword, out Statement statement) ? null
            : Vector3.Max(statement.Numbers(1) is { Length: >= 3 } rgb ? new Vector3(rgb)
                : new Vector3(Number(keyword)!.Value), default);
    }

    private static bool IsNormalMap(PixelImage<byte> image)
    {
        long blueness = 0;
        for (int i = 0; i < image.Samples.Length; i += image.Channels)
        {
            blueness += 2 * image.Samples[i + 2] - image.Samples[i] - image.Samples[i + 1];
        }

        // Grey gives 0 and a level normal 255.
        return blueness > 64L * image.Width * image.Height;
    }

    private TextureMap? Texture(MapStatement? map, bool preferAlpha = false)
    {
        if (map is null)
        {
            return null;
        }

        PixelImage<byte> image = Image(map);
        bool cutsOut = preferAlpha && image.Channels == 4 && image.Samples.Where((_, i) => i % 4 == 3).Any(alpha => alpha < 255);
        int channel = (map.Channel ?? (cutsOut ? 3 : 0)) % image.Channels;
        TextureWrap? wrap = map.Clamps ? TextureWrap.Clamp : null;
        return new TextureMap(image, channel) { Mapping = map.Mapping, WrapU = wrap, WrapV = wrap };
    }

    private PixelImage<byte> Image(MapStatement map)
    {
        string path = Locate(map);
        return _images.TryGetValue(path, out PixelImage<byte>? image) ? image
            : _images[path] = map.Statement.Keyword is "map_kd" or "map_ke" ? ImageFiles.LoadColor(path)
                : ImageFiles.LoadData(path);
    }

    private string Locate(MapStatement map) => source.Find(map.Statement.File, map.File)
        ?? source.Find(map.Statement.File, map.File.Split(" #")[0].TrimEnd())
        ?? throw map.Statement.Error($"the texture {Spelling.Quote(map.File)} is missing", "Put it beside this file.");
}
