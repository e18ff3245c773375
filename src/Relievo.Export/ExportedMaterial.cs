using System.Text.Json.Nodes;

namespace Relievo.Export;

/// <summary>What a texture holds, which decides how an engine must treat it.</summary>
internal enum MapKind
{
    Color,
    Normal,
    Values,
    Height,
    Skip,
}

/// <summary>A texture, under the name that it has in every export.</summary>
internal sealed record ExportedMap(string Name, MapKind Kind, PixelImage<byte> Image)
{
    public bool IsExact => Kind is MapKind.Height or MapKind.Skip;

    public ExportFile Png => new(Name + ".png", ImageFiles.EncodePng(Image));
}

/// <summary>One material as the shader targets take it, with the part of the scene that wears it.</summary>
internal sealed class ExportedMaterial
{
    /// <param name="scene">All of its objects have the same material.</param>
    /// <param name="settings">The shader's options.</param>
    /// <param name="withShell">Whether the shader keeps the code for silhouettes.</param>
    public ExportedMaterial(Scene scene, RenderSettings settings, bool withShell)
    {
        (Scene, Settings, Material) = (scene, settings, scene.Objects[0].Material);
        Shader = new PortableShader(Material, settings, withShell);
        (string Name, MapKind Kind, PixelImage<byte>? Image)[] maps =
        [
            ("relief_height", MapKind.Height, Shader.HeightMap),
            ("relief_skip", MapKind.Skip, Shader.SkipMap),
            ("color", MapKind.Color, MapPacking.Color(Material)),
            ("normal", MapKind.Normal, MapPacking.Rgb(Material.Normal)),
            ("orm", MapKind.Values, MapPacking.Combine(Material.Occlusion, Material.Roughness, Material.Metalness)),
            ("emission", MapKind.Color, MapPacking.Rgb(Material.Emission)),
        ];
        Maps = [.. maps.Where(map => map.Image is not null).Select(map => new ExportedMap(map.Name, map.Kind, map.Image!))];
    }

    public Scene Scene { get; }

    public RenderSettings Settings { get; }

    public Material Material { get; }

    public PortableShader Shader { get; }

    public IReadOnlyList<ExportedMap> Maps { get; }

    public bool Wraps => Material.Edges == EdgeMode.Wrap;

    /// <summary>The angle from the sun's centre to its edge, in radians. Engines give a shader one size for all lights.</summary>
    public float LightRadius => float.DegreesToRadians(
        (Scene.Lights.FirstOrDefault(light => light.Kind == LightKind.Directional) ?? Light.DefaultSun).AngularSize) / 2;

    public IEnumerable<ExportFile> Pngs => Maps.AsParallel().AsOrdered().Select(map => map.Png);

    public ExportFile SettingsFile => new("settings.json", ExportText.Json(Describe()));

    /// <summary>The objects as one mesh in world space, with only the UV set that the height lies on.</summary>
    public Mesh WorldMesh()
    {
        List<Mesh> parts = [.. Scene.Objects.Select(placed => Shell.Place(placed.Mesh, placed.Transform))];
        (List<int> indices, int first) = ([], 0);
        foreach (Mesh part in parts)
        {
            indices.AddRange(part.Indices.Select(index => first + index));
            first += part.Positions.Length;
        }

        return new Mesh
        {
            Positions = [.. parts.SelectMany(part => part.Positions)],
            Normals = [.. parts.SelectMany(part => part.Normals)],
            Uvs = [.. parts.SelectMany(part => part.UvSet(Material.HeightMapping.Set))],
            Indices = [.. indices],
        };
    }

    /// <summary>Every value that a host needs besides the shader and the maps.</summary>
    public JsonObject Describe()
    {
        Matrix3x2 uv = Material.HeightTransform;
        return new JsonObject
        {
            ["version"] = 1,
            ["name"] = Material.Name,
            ["technique"] = Names.Of(Settings.Technique),
            ["edges"] = Names.Of(Material.Edges),
            ["shadows"] = Names.Of(Settings.Shadows),
            ["lod"] = Settings.Lod,
            ["depthWrite"] = Settings.DepthWrite,
            ["silhouettes"] = Settings.Silhouettes,
            ["lightRadius"] = LightRadius,
            ["uniforms"] = new JsonObject(Shader.Uniforms.Select(uniform => KeyValuePair.Create<string, JsonNode?>(
                uniform.Key, uniform.Value is [float single] ? single : ExportText.Array(uniform.Value)))),
            ["uvTransform"] = ExportText.Array(uv.M11, uv.M12, uv.M21, uv.M22, uv.M31, uv.M32),
            ["color"] = ExportText.Array(Material.ColorFactor),
            ["normalScale"] = Material.NormalScale,
            ["roughness"] = Material.RoughnessFactor,
            ["metalness"] = Material.MetalnessFactor,
            ["occlusionStrength"] = Material.Occlusion is null ? null : Material.OcclusionStrength,
            ["emission"] = ExportText.Array(Material.EmissionFactor),
            ["opacityCutoff"] = Material.Opacity is null ? null : Material.OpacityCutoff,
            ["doubleSided"] = Material.DoubleSided,
        };
    }

    /// <summary>A template whose switches say which maps and passes this material has.</summary>
    public string Template(string file, params (string Key, string Value)[] values) => ExportText.Template(file,
    [
        .. values,
        ("color-map", ExportText.Flag(Material.Color is not null || Material.Opacity is not null)),
        ("normal-map", ExportText.Flag(Material.Normal is not null)),
        ("occlusion-map", ExportText.Flag(Material.Occlusion is not null)),
        ("cutout", ExportText.Flag(Material.Opacity is not null)),
        ("cutoff", ExportText.Number(Material.OpacityCutoff)),
        ("color", ExportText.Numbers(Material.ColorFactor.X, Material.ColorFactor.Y, Material.ColorFactor.Z)),
        ("depth-write", ExportText.Flag(Settings.DepthWrite)),
        ("light-radius", ExportText.Number(LightRadius)),
        ("uv-scale", ExportText.Numbers(Material.HeightTransform.M11, Material.HeightTransform.M22)),
        ("uv-shear", ExportText.Numbers(Material.HeightTransform.M21, Material.HeightTransform.M12)),
        ("uv-offset", ExportText.Numbers(Material.HeightTransform.M31, Material.HeightTransform.M32)),
    ]);
}
