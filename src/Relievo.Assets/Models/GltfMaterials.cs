using System.Text.Json.Nodes;

namespace Relievo.Assets;

/// <summary>Reads a glTF file's materials, with height from the unofficial KHR_materials_displacement.</summary>
internal sealed class GltfMaterials(ModelSource source, GltfFile file)
{
    private const int ClampToEdge = 33071, MirroredRepeat = 33648;

    private readonly Dictionary<JsonNode, Material> _materials = [];
    private readonly Dictionary<JsonNode, PixelImage<byte>> _colors = [], _data = [];
    private readonly Dictionary<JsonNode, SourceFile> _files = [];
    private readonly ModelMaps _maps = new(source);

    public Material this[JsonNode? index] => index is null ? ModelSource.Plain
        : Once(_materials, file.Entry("materials", index), json => Read(json, (string?)json["name"] ?? $"material {index}"));

    private static T Once<T>(Dictionary<JsonNode, T> known, JsonNode key, Func<JsonNode, T> read) =>
        known.TryGetValue(key, out T? value) ? value : known[key] = read(key);

    private Material Read(JsonNode json, string name)
    {
        bool doubleSided = (bool?)json["doubleSided"] ?? false;
        if (!source.WithMaterials)
        {
            return ModelSource.Plain with { DoubleSided = doubleSided };
        }

        (JsonNode? pbr, JsonNode? extensions) = (json["pbrMetallicRoughness"], json["extensions"]);
        var color = new Vector4(file.Numbers(pbr?["baseColorFactor"]) ?? [1, 1, 1, 1]);
        var material = new Material
        {
            Name = name,
            Color = Map(pbr?["baseColorTexture"], isColor: true),
            ColorFactor = color.AsVector3(),
            Roughness = Map(pbr?["metallicRoughnessTexture"], channel: 1),
            RoughnessFactor = file.Number(pbr?["roughnessFactor"]) ?? 1,
            Metalness = Map(pbr?["metallicRoughnessTexture"], channel: 2),
            MetalnessFactor = file.Number(pbr?["metallicFactor"]) ?? 1,
            Normal = NormalMap(json["normalTexture"]),
            NormalScale = file.Number(json["normalTexture"]?["scale"]) ?? 1,
            Occlusion = Map(json["occlusionTexture"]),
            OcclusionStrength = file.Number(json["occlusionTexture"]?["strength"]) ?? 1,
            Emission = Map(json["emissiveTexture"], isColor: true),
            EmissionFactor = new Vector3(file.Numbers(json["emissiveFactor"]) ?? [0, 0, 0])
                * (file.Number(extensions?["KHR_materials_emissive_strength"]?["emissiveStrength"]) ?? 1),
            DoubleSided = doubleSided,
        };
        return WithRelief(WithOpacity(material, json, color.W), extensions?["KHR_materials_displacement"]);
    }

    private Material WithOpacity(Material material, JsonNode json, float alpha)
    {
        string mode = (string?)json["alphaMode"] ?? "OPAQUE";
        if (mode == "OPAQUE")
        {
            return material;
        }

        // The factor on alpha divides the cutoff instead. A blended surface goes only where it is all but clear.
        float cutoff = (mode == "BLEND" ? 0.5f * MathF.Max(alpha, 0.01f) : file.Number(json["alphaCutoff"]) ?? 0.5f)
            / MathF.Max(alpha, 1e-6f);
        if (mode == "BLEND")
        {
            source.Warn?.Invoke(
                $"'{source.Path}': the material {Spelling.Quote(material.Name)} blends, and is drawn as a cut-out.");
        }

        TextureMap? opacity = material.Color is { Image.Channels: 4 } map ? map with { Channel = 3 }
            : cutoff > 1 ? new TextureMap(new PixelImage<byte>(1, 1, 1))
            : null;
        return material with { Opacity = opacity, OpacityCutoff = cutoff };
    }

    private Material WithRelief(Material material, JsonNode? displacement)
    {
        if (displacement?["displacementGeometryTexture"] is not JsonNode reference)
        {
            return material;
        }

        // Early writers of the extension give the texture's index bare.
        JsonNode info = reference as JsonObject ?? new JsonObject { ["index"] = (int)reference };
        (JsonNode image, TextureWrap u, TextureWrap v) = Texture(info);
        if (_maps.IsNormalMap(FileOf(image)))
        {
            source.Warn?.Invoke($"'{source.Path}': the displacement texture of the material {Spelling.Quote(material.Name)} is a "
                + "normal map, so it gives no relief. Name a height map with `height: FILE`.");
            return material with { Normal = material.Normal ?? NormalMap(info) };
        }

        if (u != v || u == TextureWrap.Mirror)
        {
            source.Warn?.Invoke(
                $"'{source.Path}': the height of the material {Spelling.Quote(material.Name)} is mirrored, or wraps differently "
                + "along u and v. Relief can do neither, so it repeats, and outside UV 0 to 1 it will not match maps that do. "
                + "Give the samplers REPEAT or CLAMP_TO_EDGE on both axes.");
        }

        // With a negative factor white is deep by the file's own word, which the normal map need not confirm.
        (UvMapping mapping, float factor) = (Mapping(info), file.Number(displacement["displacementGeometryFactor"]) ?? 1);
        PixelImage<byte>? normals = factor > 0 && material.Normal?.Mapping == mapping ? material.Normal.Image : null;
        material = material with
        {
            Height = _maps.Heights(FileOf(image), channel: 0, normals)!,
            HeightMapping = mapping,
            Edges = u == TextureWrap.Clamp && v == u ? EdgeMode.Clamp : EdgeMode.Wrap,
        };
        return source.Displace(material, factor, file.Number(displacement["displacementGeometryOffset"]) ?? 0);
    }

    private TextureMap? Map(JsonNode? info, int channel = 0, bool isColor = false)
    {
        if (info is null)
        {
            return null;
        }

        (JsonNode json, TextureWrap u, TextureWrap v) = Texture(info);
        PixelImage<byte> image = isColor ? Once(_colors, json, entry => Decode(entry, ImageFiles.LoadColor))
            : Once(_data, json, entry => Decode(entry, ImageFiles.LoadData));
        return new TextureMap(image, channel) { Mapping = Mapping(info), WrapU = u, WrapV = v };
    }

    private TextureMap? NormalMap(JsonNode? info) =>
        info is not null && Texture(info) is var (image, u, v) && _maps.Normals(FileOf(image)) is PixelImage<byte> normals
            ? new TextureMap(normals) { Mapping = Mapping(info), WrapU = u, WrapV = v }
            : null;

    private SourceFile FileOf(JsonNode image) => Once(_files, image, json => Decode(json, (bytes, name) =>
        new SourceFile(Path.GetFileName(name), name, source.Folder.Model.DiskPath, () => bytes)));

    private (JsonNode Image, TextureWrap U, TextureWrap V) Texture(JsonNode info)
    {
        JsonNode texture = file.Entry("textures", info["index"]);
        JsonNode? sampler = texture["sampler"] is JsonNode index ? file.Entry("samplers", index) : null;
        JsonNode? image = texture["source"]
            ?? (texture["extensions"]?["EXT_texture_webp"] ?? texture["extensions"]?["MSFT_texture_dds"])?["source"];
        return (file.Entry("images", image), Wrap(sampler?["wrapS"]), Wrap(sampler?["wrapT"]));

        static TextureWrap Wrap(JsonNode? mode) =>
            (int?)mode switch { ClampToEdge => TextureWrap.Clamp, MirroredRepeat => TextureWrap.Mirror, _ => TextureWrap.Repeat };
    }

    private UvMapping Mapping(JsonNode info)
    {
        JsonNode? transform = info["extensions"]?["KHR_texture_transform"];
        int set = (int?)(transform?["texCoord"] ?? info["texCoord"]) ?? 0;
        if (set is not (0 or 1))
        {
            source.Warn?.Invoke($"'{source.Path}': a texture uses UV set {set}. Only two are read, so it lies on the first.");
        }

        // The extension's angle is anticlockwise in the image, where v runs down.
        return new UvMapping(set == 1 ? 1 : 0, Matrix3x2.CreateScale(new Vector2(file.Numbers(transform?["scale"]) ?? [1, 1]))
            * Matrix3x2.CreateRotation(-(file.Number(transform?["rotation"]) ?? 0))
            * Matrix3x2.CreateTranslation(new Vector2(file.Numbers(transform?["offset"]) ?? [0, 0])));
    }

    private T Decode<T>(JsonNode image, Func<byte[], string, T> load)
    {
        (byte[] bytes, string name) = (string?)image["uri"] is string uri ? file.Fetch(uri, "texture")
            : ([.. file.Root.LogicalBufferViews[file.Index("bufferViews", image["bufferView"])].Content], source.Path);
        return load(bytes, name == source.Path ? $"{name}, image {image.GetElementIndex()}" : name);
    }
}
