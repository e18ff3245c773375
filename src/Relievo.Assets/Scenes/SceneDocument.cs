using System.Collections.Immutable;

namespace Relievo.Assets;

/// <summary>
/// What a scene file holds, and what a command's INPUT and options come to. It names its meshes and maps and holds none of them.
/// A file is named by its full path; any other name is a built-in's.
/// </summary>
internal sealed record SceneDocument
{
    public const int CurrentVersion = 1;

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

    /// <summary>Changes the material of some objects, by default all, first giving an entry to each that has none.</summary>
    public SceneDocument WithMaterials(Func<MaterialEntry, MaterialEntry> change, Func<ObjectEntry, bool>? chosen = null)
    {
        string own = "own";
        while (Materials.ContainsKey(own))
        {
            own += "'";
        }

        chosen ??= _ => true;
        return this with
        {
            Objects = [.. Objects.Select(entry => chosen(entry) ? entry with { Material = entry.Material ?? own } : entry)],
            Materials = Materials.SetItems(
                Objects.Where(chosen).Select(entry => KeyValuePair.Create(entry.Material ?? own, change(MaterialOf(entry))))),
        };
    }

    public MaterialEntry MaterialOf(ObjectEntry entry) =>
        entry.Material is null ? new() : Materials.GetValueOrDefault(entry.Material) ?? new() { Source = entry.Material };
}

/// <summary>A mesh or a whole model, placed.</summary>
internal sealed record ObjectEntry
{
    public string? Name { get; init; }

    public string Mesh { get; init; } = "plane";

    /// <summary>How large a built-in shape is made. Unlike <see cref="Scale"/>, it adds tiles.</summary>
    public Vector3 Size { get; init; } = Vector3.One;

    /// <summary>One of the document's materials or a built-in one. Null leaves a model its own.</summary>
    public string? Material { get; init; }

    public Vector3 Position { get; init; }

    /// <summary>Degrees about x, then y, then z.</summary>
    public Vector3 Rotation { get; init; }

    public Vector3 Scale { get; init; } = Vector3.One;

    public int Copies { get; init; } = 1;

    /// <summary>From each copy to the next, in the world.</summary>
    public Vector3 Step { get; init; }

    public bool? Silhouettes { get; init; }

    /// <summary>Which of a model's animations plays; null is the first.</summary>
    public string? Animation { get; init; }

    public Motion Motion { get; init; } = Motion.None;

    public Matrix4x4 Transform => Matrix4x4.CreateScale(Scale)
        * Matrix4x4.CreateRotationX(float.DegreesToRadians(Rotation.X))
        * Matrix4x4.CreateRotationY(float.DegreesToRadians(Rotation.Y))
        * Matrix4x4.CreateRotationZ(float.DegreesToRadians(Rotation.Z))
        * Matrix4x4.CreateTranslation(Position);

    /// <summary>Drops the size of a built-in shape whose place a model has taken.</summary>
    public ObjectEntry Fitted() => Sources.IsFile(Mesh) ? this with { Size = Vector3.One } : this;
}

internal sealed record LightEntry(Light Light)
{
    public Motion Motion { get; init; } = Motion.None;
}

/// <summary>A camera. What it leaves open is chosen to frame the subject.</summary>
internal sealed record CameraEntry
{
    public Vector3? Eye { get; init; }

    public Vector3? Target { get; init; }

    public float FieldOfView { get; init; } = new Camera().FieldOfView;

    public float? OrthographicHeight { get; init; }

    public Motion Motion { get; init; } = Motion.None;

    public static CameraEntry Of(Camera camera) => new()
    {
        Eye = camera.Eye,
        Target = camera.Target,
        FieldOfView = camera.FieldOfView,
        OrthographicHeight = camera.OrthographicHeight,
    };
}

internal sealed record SkyEntry
{
    /// <summary>One image, one folder or six faces; none is the procedural sky.</summary>
    public ImmutableArray<string> Sources { get; init; } = [];

    /// <summary>Everything but the faces.</summary>
    public Sky Sky { get; init; } = new();
}
