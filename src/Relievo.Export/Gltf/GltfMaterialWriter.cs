using Gltf = SharpGLTF.Schema2;

namespace Relievo.Export;

/// <summary>Adds materials to a glTF model. Each material and each image is written once.</summary>
internal sealed class GltfMaterialWriter(Gltf.ModelRoot model, Action<string>? warn, ExportProgress progress)
{
    // The shear of a texture transform that is taken for rounding, as a share of its scale.
    private const float ShearTolerance = 1e-4f;

    private readonly Dictionary<Material, Gltf.Material> _materials = [];

    // The key is what the image was made from: an image, a height field, or a tuple of the maps that are packed in it.
    private readonly Dictionary<object, Gltf.Image> _images = [];

    // SharpGLTF does not recognise a sampler of its own that repeats, and would make a new one, and a new texture, for each use.
    private readonly Dictionary<(Gltf.TextureWrapMode, Gltf.TextureWrapMode, TexelFilter), Gltf.TextureSampler> _samplers = [];

    /// <summary>glTF allows no colour outside 0 to 1.</summary>
    public static Vector3 Saturate(Vector3 color) => Vector3.Clamp(color, Vector3.Zero, Vector3.One);

    /// <summary>The model's entry for a material, which is added if it is not there yet.</summary>
    public Gltf.Material Use(Material material)
    {
        if (_materials.TryGetValue(material, out Gltf.Material? written))
        {
            return written;
        }

        written = model.CreateMaterial(material.Name);
        _materials.Add(material, written);
        written.InitializePBRMetallicRoughness(material.Glass is null ? [] : ["Transmission"]);
        WriteFactors(material, written);
        WriteMaps(material, written);
        if (material.Glass is { } glass)
        {
            Channel(written, "Transmission").SetFactor("TransmissionFactor", 1);
            written.IndexOfRefraction = MathF.Max(glass.Index, 1);
        }
        else if (material.Height.Top > material.Height.Bottom || material.HasRelief)
        {
            WriteDisplacement(material, written);
        }

        return written;
    }

    private static Gltf.MaterialChannel Channel(Gltf.Material material, string name) => material.FindChannel(name)!.Value;

    private static void WriteFactors(Material material, Gltf.Material written)
    {
        Gltf.MaterialChannel baseColor = Channel(written, "BaseColor");
        baseColor.Color = new Vector4(Saturate(material.Glass?.Tint ?? material.ColorFactor), 1);

        Gltf.MaterialChannel metallicRoughness = Channel(written, "MetallicRoughness");
        metallicRoughness.SetFactor("RoughnessFactor", material.Glass is null ? Math.Clamp(material.RoughnessFactor, 0, 1) : 0);
        metallicRoughness.SetFactor("MetallicFactor", Math.Clamp(material.MetalnessFactor, 0, 1));

        (Vector3 emission, float strength) = MapPacking.Glow(material);
        Gltf.MaterialChannel emissive = Channel(written, "Emissive");
        emissive.Color = new Vector4(Saturate(emission), 1);
        emissive.SetFactor("EmissiveStrength", strength);

        written.DoubleSided = material.DoubleSided;
        if (material.Opacity is not null)
        {
            written.Alpha = Gltf.AlphaMode.MASK;
            written.AlphaCutoff = material.OpacityCutoff;
        }
    }

    private static Gltf.TextureWrapMode WrapMode(Material material, TextureWrap? ofMap)
    {
        TextureWrap ofMaterial = material.Edges == EdgeMode.Wrap ? TextureWrap.Repeat : TextureWrap.Clamp;
        return (ofMap ?? ofMaterial) switch
        {
            TextureWrap.Repeat => Gltf.TextureWrapMode.REPEAT,
            TextureWrap.Mirror => Gltf.TextureWrapMode.MIRRORED_REPEAT,
            _ => Gltf.TextureWrapMode.CLAMP_TO_EDGE,
        };
    }

    private void WriteMaps(Material material, Gltf.Material written)
    {
        if ((material.Color ?? material.Opacity) is { } color)
        {
            SetMap("BaseColor", color, UseImage((material.Color, material.Opacity), () => Png(MapPacking.Color(material))));
        }

        if (material.Emission is { } emission)
        {
            SetMap("Emissive", emission, RgbImage(emission));
        }

        if (material.Normal is { } normal)
        {
            SetMap("Normal", normal, RgbImage(normal));
            Channel(written, "Normal").SetFactor("NormalScale", material.NormalScale);
        }

        if ((material.Roughness ?? material.Metalness) is { } metallicRoughness)
        {
            SetMap("MetallicRoughness", metallicRoughness, OrmImage());
        }

        if (material.Occlusion is { } occlusion)
        {
            SetMap("Occlusion", occlusion, OrmImage());
            Channel(written, "Occlusion").SetFactor("OcclusionStrength", Math.Clamp(material.OcclusionStrength, 0, 1));
        }

        void SetMap(string name, TextureMap map, Gltf.Image image)
        {
            Gltf.MaterialChannel channel = Channel(written, name);
            channel.SetTexture(map.Mapping.Set, UseTexture(material, image, map.WrapU, map.WrapV));
            (Vector2 offset, Vector2 scale, float rotation) = TextureTransform(material, map.Mapping);
            channel.SetTransform(offset, scale, rotation);
        }

        Gltf.Image RgbImage(TextureMap map) => UseImage(map.Image, () => Png(MapPacking.Rgb(map)));

        Gltf.Image OrmImage() => UseImage(
            (material.Occlusion, material.Roughness, material.Metalness),
            () => Png(MapPacking.Combine(material.Occlusion, material.Roughness, material.Metalness)));

        static byte[] Png(PixelImage<byte>? image) => ImageFiles.EncodePng(image!);
    }

    private void WriteDisplacement(Material material, Gltf.Material written)
    {
        if (material.Edges == EdgeMode.Discard)
        {
            warn?.Invoke($"glTF has no discarded edges, so those of {Spelling.Quote(material.Name)} are clamped. "
                + "Load it with `edges: discard`.");
        }

        HeightField field = material.Height;
        Gltf.Image image = UseImage(
            field, () => ImageFiles.EncodePng(new PixelImage<ushort>(field.Width, field.Height, 1, field.Samples.ToArray())));
        Gltf.Texture texture = UseTexture(material, image, wrapU: null, wrapV: null);

        // Subtracting from zero never gives −0, as negating would.
        float displacementOffset = 0 - material.PolygonLevel * material.Depth;
        Gltf.TextureInfo info = GltfDisplacement.AddTo(written, texture, material.Depth, displacementOffset);
        info.TextureCoordinate = material.HeightMapping.Set;
        (Vector2 offset, Vector2 scale, float rotation) = TextureTransform(material, material.HeightMapping);
        info.SetTransform(offset, scale, rotation);
    }

    private Gltf.Image UseImage(object source, Func<byte[]> encodePng)
    {
        if (!_images.TryGetValue(source, out Gltf.Image? image))
        {
            progress.ThrowIfCancelled();
            image = model.CreateImage();
            image.Content = encodePng();
            _images.Add(source, image);
        }

        return image;
    }

    private Gltf.Texture UseTexture(Material material, Gltf.Image image, TextureWrap? wrapU, TextureWrap? wrapV)
    {
        Gltf.TextureWrapMode wrapS = WrapMode(material, wrapU);
        Gltf.TextureWrapMode wrapT = WrapMode(material, wrapV);
        if (!_samplers.TryGetValue((wrapS, wrapT, material.Filter), out Gltf.TextureSampler? sampler))
        {
            Gltf.TextureInterpolationFilter magnification = material.Filter == TexelFilter.Nearest
                ? Gltf.TextureInterpolationFilter.NEAREST
                : Gltf.TextureInterpolationFilter.LINEAR;
            sampler = model.UseTextureSampler(wrapS, wrapT, Gltf.TextureMipMapFilter.LINEAR_MIPMAP_LINEAR, magnification);
            _samplers.Add((wrapS, wrapT, material.Filter), sampler);
        }

        return model.UseTexture(image, sampler);
    }

    // KHR_texture_transform scales, rotates and then offsets. It has no shear, which comes of tiling a rotated map unevenly.
    private (Vector2 Offset, Vector2 Scale, float Rotation) TextureTransform(Material material, UvMapping mapping)
    {
        Matrix3x2 transform = mapping.Transform * Matrix3x2.CreateScale(material.Tiling);
        float angle = transform.M12 == 0 ? 0 : MathF.Atan2(transform.M12, transform.M11);
        Matrix3x2 unrotated = transform * Matrix3x2.CreateRotation(-angle);
        if (MathF.Abs(unrotated.M21) > ShearTolerance * MathF.Abs(unrotated.M22))
        {
            warn?.Invoke($"a turned map of {Spelling.Quote(material.Name)} is tiled unevenly, which glTF cannot say. "
                + "It lies unsheared.");
        }

        // The extension's angle runs the other way from that of System.Numerics.
        return (transform.Translation, new Vector2(unrotated.M11, unrotated.M22), -angle);
    }
}
