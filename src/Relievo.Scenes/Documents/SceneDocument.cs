using System.Collections.Immutable;

namespace Relievo.Scenes;

/// <summary>
/// What a scene file holds, and what a command's INPUT and options come to. It names its meshes and maps and holds none of them.
/// A file is named by its full path; any other name is a built-in's.
/// </summary>
internal sealed record SceneDocument
{
    public const int CurrentVersion = 1, MostLights = 16, MostObjects = 100_000;

    /// <summary>The scene file that it was read from, if any.</summary>
    public string? File { get; init; }

    /// <summary>That file's name, or a built-in scene's; null for a material or model by itself.</summary>
    public string? Name { get; init; }

    /// <summary>That file as it was written, for leading the user to a fault that only loading finds.</summary>
    public JsonText? Text { get; init; }

    public ImmutableArray<ObjectEntry> Objects { get; init; } = [];

    public ImmutableSortedDictionary<string, MaterialEntry> Materials { get; init; } =
        ImmutableSortedDictionary.Create<string, MaterialEntry>(StringComparer.Ordinal);

    /// <summary>Null is the default sun alone.</summary>
    public ImmutableArray<LightEntry>? Lights { get; init; }

    /// <summary>Toward the first directional light, whatever its own entry says.</summary>
    public Vector3? Sun { get; init; }

    public float? SunSize { get; init; }

    public CameraEntry Camera { get; init; } = new();

    public SkyEntry Sky { get; init; } = new();

    public Water? Water { get; init; }

    public RenderSettings Settings { get; init; } = new();

    /// <summary>The instant that a still picture shows.</summary>
    public float Time { get; init; }

    /// <summary>Null is the length of the longest animation.</summary>
    public float? Duration { get; init; }

    /// <summary>How many frames a render draws; null is a still picture.</summary>
    public int? Frames { get; init; }

    public float? FramesPerSecond { get; init; }

    public bool Turntable { get; init; }

    /// <summary>Whether it has no scene file, and nothing but a material on the built-in plane.</summary>
    public bool IsOnlyMaterial => File is null && Objects is [{ Mesh: "plane" }];

    /// <summary>One material on the built-in plane.</summary>
    public static SceneDocument OnPlane(MaterialEntry material)
    {
        var document = new SceneDocument { Objects = [new ObjectEntry { Material = "surface" }] };
        return document with { Materials = document.Materials.Add("surface", material) };
    }

    /// <summary>An object may name one of the document's materials, a built-in one, or none.</summary>
    public MaterialEntry MaterialOf(ObjectEntry entry)
    {
        if (entry.Material is null)
        {
            return new MaterialEntry();
        }

        return Materials.GetValueOrDefault(entry.Material) ?? new MaterialEntry { Source = entry.Material };
    }

    /// <summary>Changes the material of some objects, by default all, first giving an entry to each that has none.</summary>
    public SceneDocument WithMaterials(Func<MaterialEntry, MaterialEntry> change, Func<ObjectEntry, bool>? isChosen = null)
    {
        string unusedName = "own";
        while (Materials.ContainsKey(unusedName))
        {
            unusedName += "'";
        }

        ImmutableArray<ObjectEntry>.Builder objects = Objects.ToBuilder();
        ImmutableSortedDictionary<string, MaterialEntry>.Builder materials = Materials.ToBuilder();
        foreach ((int index, ObjectEntry entry) in Objects.Index())
        {
            if (isChosen is null || isChosen(entry))
            {
                string name = entry.Material ?? unusedName;
                objects[index] = entry with { Material = name };
                materials[name] = change(MaterialOf(entry));
            }
        }

        return this with { Objects = objects.ToImmutable(), Materials = materials.ToImmutable() };
    }
}
