using System.Text.Json.Nodes;

namespace Relievo.Export;

/// <summary>One material as the shader targets take it, with the objects that have it.</summary>
internal sealed record ExportedMaterial
{
    /// <param name="scene">All of its objects have the same material.</param>
    /// <param name="settings">The shader's options.</param>
    /// <param name="withShell">Whether the shader keeps the code for silhouettes.</param>
    /// <param name="withSwitch">Whether an export of cone or of exact has the data for both.</param>
    /// <param name="progress">Gets a step for each technique, one for the maps, and later one as each texture is encoded.</param>
    public ExportedMaterial(Scene scene, RenderSettings settings, bool withShell, bool withSwitch, ExportProgress progress)
    {
        Scene = scene;
        Settings = settings;
        Material = scene.Objects[0].Material;
        string name = Spelling.Quote(Material.Name);
        progress.Step($"baking {name} for {Names.Of(settings.Technique)}");
        Shader = new PortableShader(Material, settings, withShell);
        OtherTechnique = withSwitch ? Alternative(settings.Technique) : null;
        var shaders = new OrderedDictionary<Technique, PortableShader> { [settings.Technique] = Shader };
        Library = Shader.Library;
        if (OtherTechnique is Technique other)
        {
            progress.Step($"baking {name} for {Names.Of(other)}");
            shaders[other] = new PortableShader(Material, settings with { Technique = other }, withShell);
            Library = ShaderLibrary.Portable(withShell, Material).WithSettings(settings, Material.Edges, Material.Filter);
        }

        Shaders = shaders;
        progress.Step($"packing the maps of {name}");
        ShaderTexture[] layerMaps = Material.Blend is null ? [] : ReliefTextures.Maps(MaterialStack.Of(Material).Layers);
        Textures = [.. shaders.Values.SelectMany(shader => shader.Textures).DistinctBy(texture => texture.Sampler), .. layerMaps];
        Uniforms = shaders.Values.SelectMany(shader => shader.Uniforms).DistinctBy(uniform => uniform.Key).ToDictionary();
        List<ExportedMap> maps = [.. Textures.Select(texture => new ExportedMap(texture)), .. ExportedMap.SurfaceOf(Surface)];
        Maps = maps.ConvertAll(map => map.ReportingTo(progress, Material));
    }

    public Scene Scene { get; }

    public RenderSettings Settings { get; }

    public Material Material { get; }

    /// <summary>The material's ordinary maps and factors. A blend has those in its arrays, and here only factors of 1.</summary>
    public Material Surface => Material.Blend is null ? Material
        : new() { Name = Material.Name, DoubleSided = Material.DoubleSided, MetalnessFactor = 1 };

    /// <summary>For the exported technique.</summary>
    public PortableShader Shader { get; }

    /// <summary>The technique that the engine can switch to, if there is one.</summary>
    public Technique? OtherTechnique { get; }

    /// <summary>One for the exported technique, and one for the other.</summary>
    public IReadOnlyDictionary<Technique, PortableShader> Shaders { get; }

    /// <summary>The code for either technique.</summary>
    public ShaderLibrary Library { get; }

    /// <summary>What either technique reads.</summary>
    public IReadOnlyList<ShaderTexture> Textures { get; }

    /// <summary>What either technique reads.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<float>> Uniforms { get; }

    /// <summary>The relief data, and then the ordinary maps.</summary>
    public IReadOnlyList<ExportedMap> Maps { get; }

    /// <summary>Where its files go, ending in a slash. An export's only material has the export's own folder: "".</summary>
    public string Folder { get; init; } = "";

    /// <summary>The relative path from its files to the shared ones: "" or "../".</summary>
    public string Root => Folder.Length == 0 ? "" : "../";

    public bool Wraps => Material.Edges == EdgeMode.Wrap;

    /// <summary>The scene's first directional light, or the default one.</summary>
    public Light Sun => Scene.Lights.FirstOrDefault(light => light.Kind == LightKind.Directional) ?? Light.DefaultSun;

    /// <summary>The angle from the sun's centre to its edge, in radians. Engines give a shader one size for all lights.</summary>
    public float LightRadius => float.DegreesToRadians(Sun.AngularSize) / 2;

    public IEnumerable<ExportFile> Pngs => Maps.AsParallel().AsOrdered().Select(map => map.Png);

    public ExportFile SettingsFile => new("settings.json", ExportText.Json(Describe()));

    /// <summary>The other of cone and exact; null for any other technique.</summary>
    public static Technique? Alternative(Technique technique) => technique switch
    {
        Technique.Exact => Technique.Cone,
        Technique.Cone => Technique.Exact,
        _ => null,
    };

    /// <summary>The objects as one mesh in world space, with only the UV set that the height lies on.</summary>
    public Mesh WorldMesh()
    {
        List<Mesh> parts = [.. Scene.Objects.Select(placed => Shell.Place(placed.Mesh, placed.Transform))];
        List<int> indices = [];
        int first = 0;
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
            ["filter"] = Names.Of(Material.Filter),
            ["shadows"] = Names.Of(Settings.Shadows),
            ["lod"] = Settings.Lod,
            ["depthWrite"] = Settings.DepthWrite,
            ["silhouettes"] = Settings.Silhouettes,
            ["lightRadius"] = LightRadius,
            ["uniforms"] = ExportText.Object(Uniforms, uniform => uniform.Key, uniform => NumberOrArray(uniform.Value)),
            ["textures"] = ExportText.Object(Textures, texture => texture.Sampler, ExportedMap.Describe),
            ["uvTransform"] = ExportText.Array(uv.M11, uv.M12, uv.M21, uv.M22, uv.M31, uv.M32),
            ["mapping"] = Names.Of(Material.Mapping),
            ["mappingSpace"] = Names.Of(Material.Space),
            ["color"] = ExportText.Array(Surface.ColorFactor),
            ["normalScale"] = Surface.NormalScale,
            ["roughness"] = Surface.RoughnessFactor,
            ["metalness"] = Surface.MetalnessFactor,
            ["occlusionStrength"] = Surface.Occlusion is null ? null : Surface.OcclusionStrength,
            ["emission"] = ExportText.Array(Surface.EmissionFactor),
            ["opacityCutoff"] = Surface.Opacity is null ? null : Surface.OpacityCutoff,
            ["doubleSided"] = Material.DoubleSided,
        };

        static JsonNode NumberOrArray(IReadOnlyList<float> values) => values is [float one] ? one : ExportText.Array(values);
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
