using System.Text;
using System.Text.RegularExpressions;

namespace Relievo.Assets;

/// <summary>
/// Reads MTL libraries, with the PBR statements that Blender and others add. Only materials in use load their maps.
/// </summary>
internal sealed partial class MtlReader(ModelSource source)
{
    private readonly Dictionary<string, MtlMaterial> _materials = [];
    private readonly Dictionary<(SourceFile File, bool IsColor), PixelImage<byte>> _images = [];
    private readonly ModelMaps _maps = new(source);
    private readonly List<SourceFile> _libraries = [];

    /// <summary>Reads the libraries that an OBJ file's <c>mtllib</c> statement names.</summary>
    public void ReadLibraries(Statement mtllib)
    {
        // It is either one name with spaces in it, or several names.
        string name = mtllib.Rest.Trim('"');
        SourceFile model = source.Folder.Model;
        SourceFile?[] libraries = source.Find(model, name) is SourceFile whole
            ? [whole]
            : Array.ConvertAll(mtllib.Words, word => source.Find(model, word));
        foreach (SourceFile? library in libraries)
        {
            if (library is null)
            {
                // Models are so often passed on without their library that the shape alone is still worth drawing.
                source.Warn?.Invoke(
                    $"'{source.Path}' line {mtllib.Line}: the material library {Spelling.Quote(name)} is missing, "
                    + "so its materials are plain. Put it beside the model." + EncodingHint(name, [model]));
                return;
            }

            ReadLibrary(library);
        }
    }

    /// <summary>The material of that name, and whether it has relief whose depth the file gives.</summary>
    public (Material Material, bool StatesDepth) Create(string name)
    {
        MtlMaterial? mtl = _materials.GetValueOrDefault(name)
            ?? _materials.FirstOrDefault(pair => ReferencedFiles.ReadAlike(pair.Key, name)).Value;
        if (mtl is null)
        {
            if (_libraries.Count > 0 && name != "")
            {
                source.Warn?.Invoke(
                    $"'{source.Path}' uses the material {Spelling.Quote(name)}, which no library has, so it is plain."
                    + EncodingHint(name, [source.Folder.Model, .. _libraries]));
            }

            return (ModelSource.Plain, false);
        }

        return AddRelief(CreateSurface(name, mtl), mtl);
    }

    [GeneratedRegex(@"\A\s*# Blender(3D)? (?<version>\d[^\r\n]*? )?MTL File")]
    private static partial Regex BlenderHeader();

    private static MtlExporter ExporterOf(string text)
    {
        Match header = BlenderHeader().Match(text);
        if (!header.Success)
        {
            return MtlExporter.Unknown;
        }

        return header.Groups["version"].Success ? MtlExporter.NewBlender : MtlExporter.OldBlender;
    }

    /// <summary>A sentence for a name that was not found, if one of the files may have been decoded wrongly; else "".</summary>
    private static string EncodingHint(string name, IEnumerable<SourceFile> files)
    {
        SourceFile? legacy = Ascii.IsValid(name) ? null : files.FirstOrDefault(file => TextFiles.IsLegacy(file.Read()));
        return legacy is null ? "" : $" '{legacy.DisplayPath}' is not valid UTF-8, so the name may be misread. Save it as UTF-8.";
    }

    private static TextureMap ToTextureMap(PixelImage<byte> image, MapStatement map, int channel = 0)
    {
        TextureWrap? wrap = map.Clamps ? TextureWrap.Clamp : null;
        return new TextureMap(image, channel) { Mapping = map.Mapping, WrapU = wrap, WrapV = wrap };
    }

    /// <summary>Whether a file's name says that the whole image is a map of this role.</summary>
    private static bool IsNamedAs(MapRole role, string reference)
    {
        var nameOnly = new SourceFile(reference.Split('/', '\\')[^1], displayPath: "", diskPath: "", read: () => []);
        return MapNames.Parse(nameOnly).Maps
            .Any(map => map.Source.Role == role && map.Source is { Channel: null, Inverted: false });
    }

    private static bool HasTransparency(PixelImage<byte> image)
    {
        if (image.Channels < 4)
        {
            return false;
        }

        for (int i = MapSource.Alpha; i < image.Samples.Length; i += image.Channels)
        {
            if (image.Samples[i] < byte.MaxValue)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The channel to read when the statement names none.</summary>
    private static int DefaultChannel(MapRole role, SourceFile file, PixelImage<byte> image)
    {
        if (role is MapRole.Roughness or MapRole.Metalness)
        {
            // Exporters that cannot name a channel give the whole of a packed map, whose name then tells the channel.
            MapSource named = MapOptions.Whole(role, file);
            return named.Inverted ? 0 : named.Channel ?? 0;
        }

        return role == MapRole.Opacity && HasTransparency(image) ? MapSource.Alpha : 0;
    }

    private void ReadLibrary(SourceFile library)
    {
        _libraries.Add(library);
        string text = TextFiles.Decode(library.Read());
        MtlExporter exporter = ExporterOf(text);
        MtlMaterial? current = null;
        foreach (Statement statement in Statement.ReadAll(library.DisplayPath, text))
        {
            if (statement.Keyword == "newmtl")
            {
                current = new MtlMaterial(library, exporter);
                _materials[statement.Rest] = current;
            }

            current?.Add(statement);
        }
    }

    /// <summary>The material without its normal and height maps. A map replaces the number that it goes with.</summary>
    private Material CreateSurface(string name, MtlMaterial mtl)
    {
        TextureMap? color = Load(MapRole.Color, FindMap(mtl, "map_kd"));
        TextureMap? emission = Load(MapRole.Emission, FindMap(mtl, "map_ke"));
        TextureMap? roughness = Load(
            MapRole.Roughness, FindMap(mtl, "map_pr") ?? FindRepurposedMap(mtl, MapRole.Roughness, "map_ns"));
        TextureMap? metalness = Load(
            MapRole.Metalness, FindMap(mtl, "map_pm") ?? FindRepurposedMap(mtl, MapRole.Metalness, "map_refl", "refl"));
        return new Material
        {
            Name = name,
            Color = color,
            ColorFactor = color is not null ? Vector3.One : mtl.Color("kd") ?? ModelSource.Plain.ColorFactor,
            Roughness = roughness,
            RoughnessFactor = roughness is not null ? 1 : mtl.Roughness() ?? ModelSource.Plain.RoughnessFactor,
            Metalness = metalness,
            MetalnessFactor = metalness is not null ? 1 : mtl.Metalness() ?? 0,
            Emission = emission,
            EmissionFactor = emission is not null ? Vector3.One : mtl.Color("ke") ?? Vector3.Zero,
            Opacity = Load(MapRole.Opacity, FindMap(mtl, "map_d")),
        };
    }

    private (Material Material, bool StatesDepth) AddRelief(Material material, MtlMaterial mtl)
    {
        // By the format both hold heights, but Blender puts normal maps under bump, and other tools under disp.
        MapFile?[] dispAndBump = [FindMap(mtl, "disp", "map_disp"), FindMap(mtl, "bump", "map_bump")];
        MapFile[] reliefs = [.. dispAndBump.OfType<MapFile>()];
        MapFile? normal = FindMap(mtl, "norm", "map_norm", "map_kn")
            ?? reliefs.LastOrDefault(relief => _maps.IsNormalMap(relief.File));
        if (normal is not null && _maps.Normals(normal.File) is PixelImage<byte> normals)
        {
            material = material with { Normal = ToTextureMap(normals, normal.Map), NormalScale = normal.Map.BumpMultiplier };
        }

        foreach ((MapStatement map, SourceFile file) in reliefs)
        {
            // With a negative gain white is deep by the file's own word, which the normal map need not confirm.
            bool isComparable = map.Gain > 0 && material.Normal?.Mapping == map.Mapping;
            if (_maps.Heights(file, map.Channel, isComparable ? material.Normal!.Image : null) is HeightField heights)
            {
                material = material with
                {
                    Height = heights,
                    HeightMapping = map.Mapping,
                    Edges = map.Clamps ? EdgeMode.Clamp : EdgeMode.Wrap,
                };
                if (map.StatesDepth)
                {
                    material = source.Displace(material, map.Gain, map.Base);
                }

                return (material, map.StatesDepth && material.HasRelief);
            }
        }

        return (material, false);
    }

    /// <summary>The map of the first of the keywords that names a file. It is an error if that file is missing.</summary>
    private MapFile? FindMap(MtlMaterial mtl, params string[] keywords)
    {
        foreach (MapStatement map in keywords.Select(mtl.Map).OfType<MapStatement>())
        {
            if (FindFile(mtl, map, isRequired: true) is MapFile found)
            {
                return found;
            }
        }

        return null;
    }

    /// <summary>
    /// A map under a keyword that means something else by the format. Without its PBR option, Blender writes the roughness map as
    /// map_Ns and the metalness map as map_refl. From any other exporter, the file's name must confirm the role.
    /// </summary>
    private MapFile? FindRepurposedMap(MtlMaterial mtl, MapRole role, params string[] keywords)
    {
        foreach (MapStatement map in keywords.Select(mtl.Map).OfType<MapStatement>())
        {
            bool hasRole = !map.IsEnvironment && (mtl.IsPrincipled || IsNamedAs(role, map.File));
            if (hasRole && FindFile(mtl, map, isRequired: false) is MapFile found)
            {
                return found;
            }
        }

        return null;
    }

    private MapFile? FindFile(MtlMaterial mtl, MapStatement map, bool isRequired)
    {
        const string DrawnWithout = "The material is drawn without it.";
        if (!map.NamesFile)
        {
            source.Warn?.Invoke(map.Statement.Error($"'{map.Statement.Keyword}' names no file", DrawnWithout).Message);
            return null;
        }

        // A name may hold " #", so that is taken as the start of a comment only if there is no such file.
        SourceFile? file = source.Find(mtl.Library, map.File) ?? source.Find(mtl.Library, map.File.Split(" #")[0].TrimEnd());
        if (file is not null)
        {
            return new MapFile(map, file);
        }

        string cause = $"the texture {Spelling.Quote(map.File)} is missing";
        string hint = EncodingHint(map.File, [mtl.Library]);
        if (isRequired)
        {
            throw map.Statement.Error(cause, "Put it beside this file." + hint);
        }

        source.Warn?.Invoke(map.Statement.Error(cause, DrawnWithout + hint).Message);
        return null;
    }

    private TextureMap? Load(MapRole role, MapFile? found)
    {
        if (found is not (MapStatement map, SourceFile file))
        {
            return null;
        }

        bool isColor = role is MapRole.Color or MapRole.Emission;
        PixelImage<byte> image = _images.GetOrAdd((file, isColor), _ =>
        {
            StoredImage stored = file.Decode();
            return stored.ToBytes(stored.ColorChannels(withAlpha: true), isColor);
        });

        // A matte channel that the image lacks is read as red.
        int channel = map.Channel ?? DefaultChannel(role, file, image);
        return ToTextureMap(image, map, channel < image.Channels ? channel : 0);
    }

    /// <summary>A map's statement, and the file that it names.</summary>
    private sealed record MapFile(MapStatement Map, SourceFile File);
}
