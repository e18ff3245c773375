using System.Text.RegularExpressions;

namespace Relievo.Assets;

/// <summary>
/// Reads MTL libraries, with the PBR statements that Blender and others add. Only materials in use load their maps.
/// </summary>
internal sealed partial class MtlReader(ModelSource source)
{
    private readonly Dictionary<string, Entry> _materials = [];
    private readonly Dictionary<(SourceFile, bool IsColor), PixelImage<byte>> _images = [];
    private readonly ModelMaps _maps = new(source);
    private bool _anyLibrary;

    public void Read(Statement mtllib)
    {
        // Either one name with spaces in it, or several names.
        string name = mtllib.Rest.Trim('"');
        SourceFile model = source.Folder.Model;
        SourceFile?[] libraries = source.Find(model, name) is SourceFile whole ? [whole]
            : Array.ConvertAll(mtllib.Words, word => source.Find(model, word));
        foreach (SourceFile? library in libraries)
        {
            if (library is null)
            {
                // Models are so often passed on without their library that the shape alone is still worth drawing.
                source.Warn?.Invoke(
                    $"'{source.Path}' line {mtllib.Line}: the material library {Spelling.Quote(name)} is missing, "
                    + "so its materials are plain. Put it beside the model.");
                return;
            }

            _anyLibrary = true;
            string text = TextFiles.Decode(library.Read());
            Match blender = BlenderHeader().Match(text);
            Entry? current = null;
            foreach (Statement statement in Statement.All(library.DisplayPath, text))
            {
                if (statement.Keyword == "newmtl")
                {
                    _materials[statement.Rest] = current = new Entry(library, blender.Success, blender.Groups["version"].Success);
                }

                current?.Said[statement.Keyword] = statement;
            }
        }
    }

    /// <summary>The material of that name, and whether it has relief whose depth the file leaves open.</summary>
    public (Material Material, bool NeedsDepth) Create(string name)
    {
        Entry? entry = _materials.GetValueOrDefault(name)
            ?? _materials.FirstOrDefault(pair => ReferencedFiles.ReadAlike(pair.Key, name)).Value;
        if (entry is null)
        {
            if (_anyLibrary && name != "")
            {
                source.Warn?.Invoke(
                    $"'{source.Path}' uses the material {Spelling.Quote(name)}, which no library has, so it is plain.");
            }

            return (ModelSource.Plain, false);
        }

        // Without its PBR option, Blender writes the roughness map as map_Ns and the metalness map as map_refl.
        TextureMap? color = Texture(Map(entry, "map_kd")), emission = Texture(Map(entry, "map_ke"));
        TextureMap? roughness = Texture(Map(entry, "map_pr") ?? Standing(entry, "map_ns", MapRole.Roughness));
        TextureMap? metalness = Texture(Map(entry, "map_pm")
            ?? Standing(entry, "map_refl", MapRole.Metalness) ?? Standing(entry, "refl", MapRole.Metalness));
        var material = new Material
        {
            Name = name,
            Color = color,
            ColorFactor = color is not null ? Vector3.One : entry.Color("kd") ?? ModelSource.Plain.ColorFactor,
            Roughness = roughness,
            RoughnessFactor = roughness is not null ? 1 : entry.Share("pr") ?? entry.RoughnessOfExponent() ?? 0.6f,
            Metalness = metalness,
            MetalnessFactor = metalness is not null ? 1 : entry.Share("pm") ?? entry.BlenderMetalness() ?? 0,
            Emission = emission,
            EmissionFactor = emission is not null ? Vector3.One : entry.Color("ke") ?? default,
            Opacity = Texture(Map(entry, "map_d"), preferAlpha: true),
        };
        return WithRelief(material, entry);
    }

    // "# Blender MTL File" from the old exporter, and "# Blender 4.2.0 MTL File" from the new.
    [GeneratedRegex(@"\A\s*# Blender(3D)? (?<version>\d[^\r\n]*? )?MTL File")]
    private static partial Regex BlenderHeader();

    private static TextureMap Placed(PixelImage<byte> image, MapStatement map, int channel = 0)
    {
        TextureWrap? wrap = map.Clamps ? TextureWrap.Clamp : null;
        return new TextureMap(image, channel) { Mapping = map.Mapping, WrapU = wrap, WrapV = wrap };
    }

    private (Material Material, bool NeedsDepth) WithRelief(Material material, Entry entry)
    {
        // By the format both hold heights, but Blender puts normal maps under bump, and other tools under disp.
        Slot[] reliefs = [.. new[] { Map(entry, "disp", "map_disp"), Map(entry, "bump", "map_bump") }.OfType<Slot>()];
        Slot? normal = Map(entry, "norm", "map_norm", "map_kn") ?? reliefs.LastOrDefault(slot => _maps.IsNormalMap(slot.File));
        if (normal is not null && _maps.Normals(normal.File) is PixelImage<byte> normals)
        {
            material = material with { Normal = Placed(normals, normal.Map), NormalScale = normal.Map.Option("-bm", 0) ?? 1 };
        }

        foreach ((MapStatement map, SourceFile file) in reliefs)
        {
            // Exporters write the format's default, -mm 0 1, without meaning a depth of one unit.
            (float offset, float gain) = (map.Option("-mm", 0) ?? 0, map.Option("-mm", 1) ?? 1);
            bool statesDepth = map.Option("-mm", 1) is not null && (offset, gain) != (0, 1);
            PixelImage<byte>? alike = gain > 0 && material.Normal?.Mapping == map.Mapping ? material.Normal.Image : null;
            if (_maps.Heights(file, map.Channel, alike) is HeightField heights)
            {
                material = material with
                {
                    Height = heights,
                    HeightMapping = map.Mapping,
                    Edges = map.Clamps ? EdgeMode.Clamp : EdgeMode.Wrap,
                };
                return statesDepth ? (source.Displace(material, gain, offset), false) : (material, true);
            }
        }

        return (material, false);
    }

    /// <summary>
    /// A map under a statement that means something else by the format. It stands for a role if Blender wrote it, or if its
    /// file's name says so.
    /// </summary>
    private Slot? Standing(Entry entry, string keyword, MapRole role) =>
        entry.Said.TryGetValue(keyword, out Statement statement) && new MapStatement(statement) is { IsEnvironment: false } map
        && (entry.IsPrincipled || MapNames.Parse(new SourceFile(map.File.Split('/', '\\')[^1], "", "", () => [])).Maps
            .Any(named => named.Source is { Channel: null, Inverted: false } && named.Source.Role == role))
            ? Map(entry, isOptional: true, keyword)
            : null;

    private Slot? Map(Entry entry, params string[] keywords) => Map(entry, isOptional: false, keywords);

    private Slot? Map(Entry entry, bool isOptional, params string[] keywords)
    {
        foreach (MapStatement map in keywords.Where(entry.Said.ContainsKey)
            .Select(keyword => new MapStatement(entry.Said[keyword])))
        {
            // For an image that was never saved, exporters write nothing, a dot, or only a folder.
            bool isEmpty = map.File is "" or "." or ['#', ' ', ..] or [.., '/' or '\\'];
            SourceFile? file = isEmpty ? null
                : source.Find(entry.Library, map.File) ?? source.Find(entry.Library, map.File.Split(" #")[0].TrimEnd());
            if (file is not null)
            {
                return new Slot(map, file);
            }

            string cause =
                isEmpty ? $"'{map.Statement.Keyword}' names no file" : $"the texture {Spelling.Quote(map.File)} is missing";
            if (!isEmpty && !isOptional)
            {
                throw map.Statement.Error(cause, "Put it beside this file.");
            }

            source.Warn?.Invoke(map.Statement.Error(cause, "The material is drawn without it.").Message);
        }

        return null;
    }

    private TextureMap? Texture(Slot? slot, bool preferAlpha = false)
    {
        if (slot is not (MapStatement map, SourceFile file))
        {
            return null;
        }

        bool isColor = map.Statement.Keyword is "map_kd" or "map_ke";
        if (!_images.TryGetValue((file, isColor), out PixelImage<byte>? image))
        {
            StoredImage stored = file.Decode();
            _images[(file, isColor)] = image = stored.ToBytes(stored.ColorChannels(withAlpha: true), isColor);
        }

        // Exporters that cannot name a channel give the whole of a packed map.
        MapRole? role = map.Statement.Keyword switch
        {
            "map_pr" or "map_ns" => MapRole.Roughness,
            "map_pm" or "map_refl" or "refl" => MapRole.Metalness,
            _ => null,
        };
        int? packed = role is MapRole known && MapOptions.Whole(known, file) is { Inverted: false } named ? named.Channel : null;
        bool cutsOut = preferAlpha && image.Channels == 4 && image.Samples.Where((_, i) => i % 4 == 3).Any(alpha => alpha < 255);
        return Placed(image, map, (map.Channel ?? packed ?? (cutsOut ? 3 : 0)) % image.Channels);
    }

    private sealed record Slot(MapStatement Map, SourceFile File);

    /// <summary>The statements of one material.</summary>
    private sealed record Entry(SourceFile Library, bool IsFromBlender, bool IsFromBlender3)
    {
        public Dictionary<string, Statement> Said { get; } = [];

        // Before 2.80 Blender wrote a true Phong exponent, (hardness − 1) / 0.51 of a whole hardness up to 511.
        public bool IsPrincipled => IsFromBlender3 || (IsFromBlender && Number("ns") is float exponent
            && (exponent == 0 || MathF.Abs(exponent * 0.51f - MathF.Round(exponent * 0.51f)) > 1e-3f || exponent % 100 == 0));

        public float? Share(string keyword) => Number(keyword) is float value ? Math.Clamp(value, 0, 1) : null;

        public Vector3? Color(string keyword) => !Said.TryGetValue(keyword, out Statement statement) ? null
            : Vector3.Max(statement.Numbers(1) is { Length: >= 3 } rgb ? new Vector3(rgb)
                : new Vector3(Number(keyword)!.Value), default);

        /// <summary>
        /// Blender writes Ns = (1 − roughness)² × 1000, and × 900 from 2.80 until the exporter that gives its version. Others
        /// mean a Phong exponent, which Walter et al. 2007 match with α = √(2 / (Ns + 2)); roughness is √α.
        /// </summary>
        public float? RoughnessOfExponent()
        {
            if (Number("ns") is not float stated)
            {
                return null;
            }

            float exponent = MathF.Max(stated, 0);
            return IsPrincipled ? MathF.Max(1 - MathF.Sqrt(exponent / (IsFromBlender3 ? 1000 : 900)), 0)
                : MathF.Pow(2 / (exponent + 2), 0.25f);
        }

        /// <summary>Blender marks a metal with the illumination models that reflect, and puts its metalness in Ka.</summary>
        public float? BlenderMetalness() => IsPrincipled && Number("illum") is 3 or 6 ? Share("ka") : null;

        private float? Number(string keyword) =>
            Said.TryGetValue(keyword, out Statement statement) ? statement.Numbers(1)[0] : null;
    }
}
