using System.Text.Json.Nodes;

namespace Relievo.Assets;

/// <summary>Reads a glTF file's materials, with height from the unofficial KHR_materials_displacement.</summary>
internal sealed class GltfMaterials(ModelSource source, GltfFile file)
{
    private const int ClampToEdge = 33071, MirroredRepeat = 33648;
    private const float DefaultAlphaCutoff = 0.5f;

    // The least alpha factor that is divided by.
    private const float MinAlphaFactor = 1e-6f;

    // A blended material whose alpha factor is below half of this is all but clear, and is cut away whole.
    private const float ClearAlphaFactor = 0.01f;

    private readonly Dictionary<JsonNode, Material> _materials = [];
    private readonly Dictionary<(JsonNode Image, bool IsColor), PixelImage<byte>> _images = [];
    private readonly Dictionary<JsonNode, SourceFile> _files = [];
    private readonly ModelMaps _maps = new(source);

    /// <summary>The material at an index, which is read once. Without an index it is the plain material.</summary>
    public Material Get(JsonNode? index)
    {
        if (index is null)
        {
            return ModelSource.Plain;
        }

        return _materials.GetOrAdd(
            file.Entry("materials", index), json => Read(json, (string?)json["name"] ?? $"material {index}"));
    }

    private static TextureWrap ToWrap(JsonNode? mode) => (int?)mode switch
    {
        ClampToEdge => TextureWrap.Clamp,
        MirroredRepeat => TextureWrap.Mirror,
        _ => TextureWrap.Repeat,
    };

    private Material Read(JsonNode json, string name)
    {
        bool doubleSided = (bool?)json["doubleSided"] ?? false;
        if (!source.WithMaterials)
        {
            return ModelSource.Plain with { DoubleSided = doubleSided };
        }

        JsonNode? pbr = json["pbrMetallicRoughness"];
        JsonNode? extensions = json["extensions"];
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
        material = WithOpacity(material, json, alphaFactor: color.W);
        return WithRelief(material, extensions?["KHR_materials_displacement"]);
    }

    private Material WithOpacity(Material material, JsonNode json, float alphaFactor)
    {
        string mode = (string?)json["alphaMode"] ?? "OPAQUE";
        if (mode == "OPAQUE")
        {
            return material;
        }

        float threshold;
        if (mode == "BLEND")
        {
            // Blending is drawn as a cut-out at half the surface's own opacity, so that a faint surface does not vanish.
            threshold = DefaultAlphaCutoff * MathF.Max(alphaFactor, ClearAlphaFactor);
            source.Warn?.Invoke(
                $"'{source.Path}': the material {Spelling.Quote(material.Name)} blends, and is drawn as a cut-out.");
        }
        else
        {
            threshold = file.Number(json["alphaCutoff"]) ?? DefaultAlphaCutoff;
        }

        // Materials have no factor on opacity: factor × alpha ≥ threshold is tested as alpha ≥ threshold / factor.
        float cutoff = threshold / MathF.Max(alphaFactor, MinAlphaFactor);
        TextureMap? opacity = null;
        if (material.Color is { Image.Channels: 4 } color)
        {
            opacity = color with { Channel = MapSource.Alpha };
        }
        else if (cutoff > 1)
        {
            // Even an alpha of 1 fails the test, so one black texel hides the whole surface.
            opacity = new TextureMap(new PixelImage<byte>(1, 1, 1));
        }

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

        UvMapping mapping = Mapping(info);
        float factor = file.Number(displacement["displacementGeometryFactor"]) ?? 1;

        // With a negative factor white is deep by the file's own word, which the normal map need not confirm.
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
        PixelImage<byte> image = _images.GetOrAdd((json, isColor), _ =>
        {
            (byte[] bytes, string name) = ReadImage(json);
            return isColor ? ImageFiles.LoadColor(bytes, name) : ImageFiles.LoadData(bytes, name);
        });
        return new TextureMap(image, channel) { Mapping = Mapping(info), WrapU = u, WrapV = v };
    }

    private TextureMap? NormalMap(JsonNode? info)
    {
        if (info is null)
        {
            return null;
        }

        (JsonNode image, TextureWrap u, TextureWrap v) = Texture(info);
        PixelImage<byte>? normals = _maps.Normals(FileOf(image));
        return normals is null ? null : new TextureMap(normals) { Mapping = Mapping(info), WrapU = u, WrapV = v };
    }

    private SourceFile FileOf(JsonNode image) => _files.GetOrAdd(image, _ =>
    {
        (byte[] bytes, string name) = ReadImage(image);
        return new SourceFile(Path.GetFileName(name), name, source.Folder.Model.DiskPath, () => bytes);
    });

    /// <summary>The image and the wrap modes of the texture that a <c>textureInfo</c> refers to.</summary>
    private (JsonNode Image, TextureWrap U, TextureWrap V) Texture(JsonNode info)
    {
        JsonNode texture = file.Entry("textures", info["index"]);
        JsonNode? sampler = texture["sampler"] is JsonNode index ? file.Entry("samplers", index) : null;
        JsonNode? image = texture["source"]
            ?? (texture["extensions"]?["EXT_texture_webp"] ?? texture["extensions"]?["MSFT_texture_dds"])?["source"];
        return (file.Entry("images", image), ToWrap(sampler?["wrapS"]), ToWrap(sampler?["wrapT"]));
    }

    private UvMapping Mapping(JsonNode info)
    {
        JsonNode? transform = info["extensions"]?["KHR_texture_transform"];
        int set = (int?)(transform?["texCoord"] ?? info["texCoord"]) ?? 0;
        if (set is not (0 or 1))
        {
            source.Warn?.Invoke($"'{source.Path}': a texture uses UV set {set}. Only two are read, so it lies on the first.");
        }

        var scale = new Vector2(file.Numbers(transform?["scale"]) ?? [1, 1]);
        float angle = file.Number(transform?["rotation"]) ?? 0;
        var offset = new Vector2(file.Numbers(transform?["offset"]) ?? [0, 0]);

        // The extension's angle is anticlockwise in the image, where v runs down.
        Matrix3x2 matrix = Matrix3x2.CreateScale(scale) * Matrix3x2.CreateRotation(-angle) * Matrix3x2.CreateTranslation(offset);
        return new UvMapping(set == 1 ? 1 : 0, matrix);
    }

    /// <summary>An image's encoded bytes, and what messages call it.</summary>
    private (byte[] Bytes, string Name) ReadImage(JsonNode image)
    {
        string embeddedName = $"{source.Path}, image {image.GetElementIndex()}";
        if ((string?)image["uri"] is not string uri)
        {
            int view = file.Index("bufferViews", image["bufferView"]);
            return ([.. file.Geometry.LogicalBufferViews[view].Content], embeddedName);
        }

        (byte[] bytes, string name) = file.ReadUri(uri, "texture");
        return (bytes, name == source.Path ? embeddedName : name);
    }
}
