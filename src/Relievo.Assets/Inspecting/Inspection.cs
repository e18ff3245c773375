namespace Relievo.Assets;

/// <summary>A material as it will be drawn, how it was loaded unless it is built in or a model's own, and its faults.</summary>
internal sealed record InspectedMaterial(Material Material, LoadedMaterial? Loaded, int Levels, IReadOnlyList<Finding> Findings)
{
    /// <summary>In a library, the folder, zip or height map that it came from.</summary>
    public string? Source { get; init; }

    public bool HasHeight => Material.Height.Samples.Length > 1 || Loaded?[MapRole.Height] is not null;

    /// <summary>Each map in use, with its file if it was loaded from one of its own.</summary>
    public IEnumerable<(MapRole Role, MapSource? Source, int Width, int Height)> Maps =>
        new (MapRole Role, TextureMap? Map)[]
        {
            (MapRole.Color, Material.Color), (MapRole.Normal, Material.Normal), (MapRole.Roughness, Material.Roughness),
            (MapRole.Metalness, Material.Metalness), (MapRole.Occlusion, Material.Occlusion),
            (MapRole.Opacity, Material.Opacity), (MapRole.Emission, Material.Emission),
        }
        .Where(slot => slot.Map is not null)
        .Select(slot => (slot.Role, Loaded?[slot.Role], slot.Map!.Image.Width, slot.Map.Image.Height))
        .Prepend((MapRole.Height, Loaded?[MapRole.Height], Material.Height.Width, Material.Height.Height))
        .Skip(HasHeight ? 0 : 1);
}

/// <summary>One of a scene's objects: a built-in shape or a whole model. Triangles and size are those of one copy.</summary>
internal sealed record InspectedObject(
    string Name, int Copies, int Meshes, long Triangles, Vector3 Size, IReadOnlyList<string> Materials,
    IReadOnlyList<(string Name, float Seconds)> Animations);

/// <summary>What an input holds, what was decided about it, and what is wrong with it.</summary>
/// <param name="Materials">Each one once, in the order of the objects.</param>
/// <param name="Objects">Empty when the input is only a material.</param>
/// <param name="Lights">Likewise.</param>
/// <param name="Findings">Those that belong to no one material.</param>
internal sealed record Inspection(
    IReadOnlyList<InspectedMaterial> Materials, IReadOnlyList<InspectedObject> Objects, IReadOnlyList<Light> Lights,
    IReadOnlyList<Finding> Findings)
{
    public static Inspection Join(IReadOnlyList<Inspection> parts) => new(
        [.. parts.SelectMany(part => part.Materials)],
        [.. parts.SelectMany(part => part.Objects)],
        [.. parts.SelectMany(part => part.Lights)],
        [.. parts.SelectMany(part => part.Findings)]);

    public static Inspection Of(SceneDocument document, Action<string, double?>? step = null)
    {
        step?.Invoke("reading", 0);
        List<string> warnings = [];
        LoadedScene loaded = new SceneLoader().Load(document, warnings.Add);
        Scene scene = loaded.At();
        InspectedMaterial[] materials =
            [.. scene.Objects.SelectMany(placed => placed.Material.AllLayers).Distinct().Select(Inspect)];
        List<Finding> findings =
        [
            .. warnings.Except(materials.SelectMany(material => material.Findings).Select(finding => finding.ToString()))
                .Select(warning => new Finding("loading", warning, "")),
        ];
        if (!materials.Any(material => material.HasHeight))
        {
            findings.Add(new("no-height", "No material has a height map, so there is no relief.",
                "Name one with `height: FILE`, or open a material with `mesh: MODEL`."));
        }

        return document.IsOnlyMaterial ? new(materials, [], [], findings)
            : new(materials, [.. document.Objects.Zip(loaded.Models, Describe)], scene.Lights, findings);

        InspectedMaterial Inspect(Material material)
        {
            step?.Invoke($"checking {material.Name}", null);

            // Entries may share maps and differ in depth, which a material's report gives as told.
            LoadedMaterial? origin = loaded.Materials
                .Where(each => each.Material.Height == material.Height && each.Material.Name == material.Name)
                .OrderBy(each => each.Detection.Depth.Value != material.Depth).FirstOrDefault();
            var inspected = new InspectedMaterial(material, origin, HeightChecks.Levels(material.Height), origin?.Findings ?? []);
            return !inspected.HasHeight ? inspected
                : inspected with { Findings = [.. inspected.Findings, .. HeightChecks.Run(material, origin)] };
        }

        InspectedObject Describe(ObjectEntry entry, Model model)
        {
            IReadOnlyList<SceneObject> parts = model.At(document.Time, entry.Animation);
            Bounds bounds = parts.Aggregate(Bounds.Empty, (box, part) =>
                box.Union(Bounds.Of(part.Mesh.Positions).Transformed(part.Transform * entry.Transform)));
            return new InspectedObject(
                entry.Name ?? Path.GetFileName(entry.Mesh), entry.Copies, parts.Count,
                parts.Sum(part => (long)part.Mesh.TriangleCount), bounds.Size,
                [.. parts.SelectMany(part => part.Material.AllLayers).Select(layer => layer.Name).Distinct()],
                [.. model.Animations.Select(name => (name, model.Duration(name)))]);
        }
    }
}
