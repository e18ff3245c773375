using System.Text.Json.Nodes;

namespace Relievo.Export;

/// <summary>Writes objects as a GLB whose materials keep their height in the unofficial KHR_materials_displacement.</summary>
internal sealed class GltfWriter(Action<string>? warn)
{
    private const int Nearest = 9728, Linear = 9729, Trilinear = 9987;
    private const int Repeat = 10497, ClampToEdge = 33071, MirroredRepeat = 33648;

    private readonly GltfBuffer _file = new();

    // What has been written, by whatever it was made from.
    private readonly Dictionary<object, int> _written = [];

    /// <param name="objects">A node each.</param>
    /// <param name="extras">What the node of each object, by its index, holds for the application.</param>
    public byte[] Write(IEnumerable<SceneObject> objects, Func<int, JsonObject?>? extras = null)
    {
        JsonArray nodes = [.. objects.Select((placed, index) => (JsonNode)Node(placed, extras?.Invoke(index)))];
        _file.Json["scene"] = _file.Add("scenes", new JsonObject { ["nodes"] = nodes });
        return _file.Finish();
    }

    private static Vector3 Saturate(Vector3 color) => Vector3.Clamp(color, Vector3.Zero, Vector3.One);

    private int Once(object key, Func<int> write) => _written.TryGetValue(key, out int index) ? index : _written[key] = write();

    private int Node(SceneObject placed, JsonObject? extras)
    {
        var node = new JsonObject { ["name"] = placed.Mesh.Name };
        if (extras is not null)
        {
            node["extras"] = extras;
        }

        Mesh mesh = placed.Mesh;

        // A node cannot shear, and not every viewer mirrors one properly, so such transforms go into the vertices.
        if (Matrix4x4.Decompose(placed.Transform, out Vector3 scale, out Quaternion turn, out Vector3 place)
            && Matrix4x4.CreateScale(scale) * Matrix4x4.CreateFromQuaternion(turn) - placed.Transform is var error
            && Enumerable.Range(0, 3).All(row => error[row].Length() < 1e-5f * scale[row]))
        {
            turn = Quaternion.Normalize(turn);
            (node["translation"], node["scale"]) = (ExportText.Array(place), ExportText.Array(scale));
            node["rotation"] = ExportText.Array(turn.X, turn.Y, turn.Z, turn.W);
        }
        else
        {
            mesh = Shell.Place(mesh, placed.Transform);
        }

        node["mesh"] = Once((mesh, placed.Material), () => _file.Add("meshes", new JsonObject
        {
            ["name"] = mesh.Name,
            ["primitives"] = new JsonArray(Primitive(mesh, placed.Material)),
        }));
        return _file.Add("nodes", node);
    }

    private JsonObject Primitive(Mesh mesh, Material material)
    {
        mesh = material.Normal is { } normal ? TangentSplit.Of(mesh, normal.Mapping.Set) : mesh with { Tangents = null };
        var attributes = new JsonObject
        {
            ["POSITION"] = _file.Accessor(mesh.Positions, Bounds.Of(mesh.Positions)),
            ["NORMAL"] = _file.Accessor(Array.ConvertAll(mesh.Normals, each => TangentSplit.Unit(each, Vector3.UnitY))),
            ["TEXCOORD_0"] = _file.Accessor(mesh.Uvs),
        };
        if (material.HeightMapping.Set == 1 || MapPacking.All(material).Any(map => map.Mapping.Set == 1))
        {
            attributes["TEXCOORD_1"] = _file.Accessor(mesh.UvSet(1));
        }

        if (mesh.Tangents is { } tangents)
        {
            attributes["TANGENT"] = _file.Accessor(tangents);
        }

        if (mesh.Colors is { } colors)
        {
            attributes["COLOR_0"] = _file.Accessor(Array.ConvertAll(colors, Saturate));
        }

        return new JsonObject
        {
            ["attributes"] = attributes,
            ["indices"] = _file.Accessor(mesh.Indices),
            ["material"] = Once(material, () => _file.Add("materials", Describe(material))),
        };
    }

    private JsonObject Describe(Material material)
    {
        Vector3 color = Saturate(material.Glass?.Tint ?? material.ColorFactor);
        (Vector3 emission, float glow) = MapPacking.Glow(material);
        var pbr = new JsonObject
        {
            ["baseColorFactor"] = ExportText.Array(color.X, color.Y, color.Z, 1),
            ["roughnessFactor"] = material.Glass is null ? Math.Clamp(material.RoughnessFactor, 0, 1) : 0,
            ["metallicFactor"] = Math.Clamp(material.MetalnessFactor, 0, 1),
        };
        var json = new JsonObject
        {
            ["name"] = material.Name,
            ["pbrMetallicRoughness"] = pbr,
            ["emissiveFactor"] = ExportText.Array(Saturate(emission)),
            ["doubleSided"] = material.DoubleSided,
        };

        (TextureMap? occlusion, TextureMap? roughness, TextureMap? metalness) =
            (material.Occlusion, material.Roughness, material.Metalness);
        Map(pbr, "baseColorTexture", material.Color ?? material.Opacity, (material.Color, material.Opacity),
            () => MapPacking.Color(material));
        Map(json, "emissiveTexture", material.Emission, null, () => MapPacking.Rgb(material.Emission));
        Map(json, "normalTexture", material.Normal, null, () => MapPacking.Rgb(material.Normal))
            ?.Add("scale", material.NormalScale);
        Map(pbr, "metallicRoughnessTexture", roughness ?? metalness, (occlusion, roughness, metalness), Orm);
        Map(json, "occlusionTexture", occlusion, (occlusion, roughness, metalness), Orm)
            ?.Add("strength", Math.Clamp(material.OcclusionStrength, 0, 1));
        if (material.Opacity is not null)
        {
            (json["alphaMode"], json["alphaCutoff"]) = ("MASK", material.OpacityCutoff);
        }

        if (glow > 1)
        {
            _file.Extend(json, "KHR_materials_emissive_strength", new JsonObject { ["emissiveStrength"] = glow });
        }

        if (material.Glass is { } glass)
        {
            _file.Extend(json, "KHR_materials_transmission", new JsonObject { ["transmissionFactor"] = 1 });
            _file.Extend(json, "KHR_materials_ior", new JsonObject { ["ior"] = MathF.Max(glass.Index, 1) });
        }
        else if (material.Height.Top > material.Height.Bottom || material.HasRelief)
        {
            _file.Extend(json, "KHR_materials_displacement", Displacement(material));
        }

        return json;

        PixelImage<byte>? Orm() => MapPacking.Combine(occlusion, roughness, metalness);

        JsonObject? Map(JsonObject owner, string name, TextureMap? map, object? sources, Func<PixelImage<byte>?> pack)
        {
            if (map is null)
            {
                return null;
            }

            int image = Once(sources ?? map.Image, () => _file.Image(ImageFiles.EncodePng(pack()!)));
            JsonObject info = Texture(material, image, map.Mapping, map.WrapU, map.WrapV);
            owner[name] = info;
            return info;
        }
    }

    // The surface lies at offset + factor × height along the normal.
    private JsonObject Displacement(Material material)
    {
        if (material.Edges == EdgeMode.Discard)
        {
            warn?.Invoke($"glTF has no discarded edges, so those of {Spelling.Quote(material.Name)} are clamped. "
                + "Load it with `edges: discard`.");
        }

        HeightField field = material.Height;
        int image = Once(field, () =>
            _file.Image(ImageFiles.EncodePng(new PixelImage<ushort>(field.Width, field.Height, 1, field.Samples.ToArray()))));
        return new JsonObject
        {
            ["displacementGeometryTexture"] = Texture(material, image, material.HeightMapping, null, null),
            ["displacementGeometryFactor"] = material.Depth,
            ["displacementGeometryOffset"] = 0 - material.PolygonLevel * material.Depth,
        };
    }

    private JsonObject Texture(Material material, int image, UvMapping mapping, TextureWrap? wrapU, TextureWrap? wrapV)
    {
        (int s, int t) = (Wrap(wrapU), Wrap(wrapV));
        int magnified = material.Filter == TexelFilter.Nearest ? Nearest : Linear;
        int sampler = Once(("sampler", s, t, magnified), () => _file.Add(
            "samplers", new JsonObject { ["magFilter"] = magnified, ["minFilter"] = Trilinear, ["wrapS"] = s, ["wrapT"] = t }));
        var info = new JsonObject
        {
            ["index"] = Once(("texture", image, sampler), () =>
                _file.Add("textures", new JsonObject { ["source"] = image, ["sampler"] = sampler })),
            ["texCoord"] = mapping.Set,
        };

        if (mapping.Transform * Matrix3x2.CreateScale(material.Tiling) is { IsIdentity: false } transform)
        {
            // Scale, then turn. Whatever is left over is shear, which comes of tiling a turned map unevenly.
            float angle = transform.M12 == 0 ? 0 : MathF.Atan2(transform.M12, transform.M11);
            Matrix3x2 scale = transform * Matrix3x2.CreateRotation(-angle);
            if (MathF.Abs(scale.M21) > 1e-4f * MathF.Abs(scale.M22))
            {
                warn?.Invoke($"a turned map of {Spelling.Quote(material.Name)} is tiled unevenly, which glTF cannot say. "
                    + "It lies unsheared.");
            }

            _file.Extend(info, "KHR_texture_transform", new JsonObject
            {
                ["scale"] = ExportText.Array(scale.M11, scale.M22),
                ["rotation"] = 0 - angle,
                ["offset"] = ExportText.Array(transform.M31, transform.M32),
            });
        }

        return info;

        int Wrap(TextureWrap? own) => (own ?? (material.Edges == EdgeMode.Wrap ? TextureWrap.Repeat : TextureWrap.Clamp)) switch
        {
            TextureWrap.Repeat => Repeat,
            TextureWrap.Mirror => MirroredRepeat,
            _ => ClampToEdge,
        };
    }
}
