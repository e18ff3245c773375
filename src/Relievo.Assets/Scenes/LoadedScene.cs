namespace Relievo.Assets;

/// <summary>A scene whose files have all been read, ready to be drawn at any instant.</summary>
public sealed class LoadedScene
{
    // Enough instants of an animation that a camera which frames them all keeps the subject in the picture throughout.
    private const int FramedInstants = 8;

    private readonly MaterialBinding[] _bindings;
    private readonly Sky _sky;
    private readonly Lazy<Vector3[]> _outline;
    private readonly Lazy<Camera> _still, _turning;

    internal LoadedScene(SceneDocument document, MaterialBinding[] bindings, Sky sky, IReadOnlyList<string> sourceFiles,
        Lazy<Vector3[]>? outline = null)
    {
        (Document, _bindings, _sky, SourceFiles) = (document, bindings, sky, sourceFiles);
        Models = Array.ConvertAll(bindings, binding => binding.Model);
        Duration = document.Duration ?? document.Objects
            .SelectMany((entry, i) => Models[i].Parts.SelectMany(part => part.Material.AllLayers)
                .Select(BuiltInMaterials.Duration)
                .Append(entry.Motion.Duration).Append(Models[i].Duration(entry.Animation)))
            .Concat((document.Lights ?? []).Select(light => light.Motion.Duration))
            .Append(document.Camera.Motion.Duration)
            .Max();
        _outline = outline ?? new(() => Framing.Outline(Enumerable.Range(0, Duration > 0 ? FramedInstants : 1)
            .SelectMany(i => ObjectsAt(Duration * i / FramedInstants))));
        _still = new(() => Frame(document.Camera, turning: false));
        _turning = new(() => Frame(document.Camera, turning: true));
    }

    /// <summary>How the scene asks to be drawn.</summary>
    public RenderSettings Settings => Document.Settings;

    /// <summary>The seconds of its longest motion; 0 if nothing moves but water.</summary>
    public float Duration { get; }

    internal bool Moves => Duration > 0 || Document.Water is not null;

    internal SceneDocument Document { get; }

    /// <summary>One for each of the document's objects, with its materials on.</summary>
    internal IReadOnlyList<Model> Models { get; }

    /// <summary>What was decided about each set of maps that was read, in the document's order.</summary>
    internal IReadOnlyList<LoadedMaterial> Materials =>
        [.. _bindings.SelectMany(binding => binding.Materials).DistinctBy(loaded => (loaded.Material, loaded.Summary))];

    /// <summary>All that was decided for the user, a line each.</summary>
    internal IEnumerable<string> Notes => Materials.Select(loaded => loaded.Summary)
        .Concat(_bindings.SelectMany(binding => binding.Notes)).Append(Advice).OfType<string>().Distinct();

    /// <summary>The full paths of the files that were read, which no output may replace.</summary>
    internal IReadOnlyList<string> SourceFiles { get; }

    /// <summary>
    /// The scene at an instant in seconds, by default the one that it names. Meshes and materials that have not changed are the
    /// same instances. A moving height field is updated in place, so draw one instant before asking for the next.
    /// </summary>
    public Scene At(float? time = null) => At(time ?? Document.Time, turning: false);

    /// <summary>The scene with the camera carried round its target by a share of a full turn.</summary>
    internal Scene Turntable(float share, float? time = null)
    {
        Scene scene = At(time ?? Document.Time, turning: true);
        Camera camera = scene.Camera;
        Vector3 arm = Vector3.Transform(camera.Eye - camera.Target, Matrix4x4.CreateRotationY(MathF.Tau * share));
        return scene with { Camera = camera with { Eye = camera.Target + arm } };
    }

    /// <summary>The same meshes and maps under a document that differs only in camera, lights, water, time or settings.</summary>
    internal LoadedScene With(SceneDocument document) => new(document, _bindings, _sky, SourceFiles, _outline);

    // Unlike At, these two move no height field, so any thread may ask.
    internal Camera CameraAt(float time, bool turning = false) => Document.Camera is { Motion.Keyframes.IsEmpty: false } moving
        ? Frame(moving.Motion.Apply(moving, OptionKeys.Camera, time), turning)
        : (turning ? _turning : _still).Value;

    internal Light SunAt(float time) => LightsAt(time).Find(IsSun) ?? Light.DefaultSun;

    private static bool IsSun(Light light) => light.Kind == LightKind.Directional;

    private Scene At(float time, bool turning)
    {
        SceneObject[] objects = [.. ObjectsAt(time)];
        foreach (Material layer in objects.SelectMany(item => item.Material.AllLayers))
        {
            BuiltInMaterials.Animate(layer, time);
        }

        return new Scene
        {
            Objects = objects,
            Lights = LightsAt(time),
            Camera = CameraAt(time, turning),
            Sky = _sky,
            Water = Document.Water,
            Time = time,
        };
    }

    // Animators hide a part by scaling it to nothing, which leaves no surface to put relief on.
    private IEnumerable<SceneObject> ObjectsAt(float time) => Document.Objects.SelectMany((entry, i) =>
    {
        Matrix4x4 placement = entry.Motion.Apply(entry, SceneKeys.Placement, time).Transform;
        IReadOnlyList<SceneObject> parts = Models[i].At(time, entry.Animation);
        return Enumerable.Range(0, entry.Copies)
            .SelectMany(_ => parts, (copy, part) => part with
            {
                Transform = part.Transform * placement * Matrix4x4.CreateTranslation(copy * entry.Step),
                Silhouettes = part.Material.IsStacked ? false : entry.Silhouettes,
            })
            .Where(part => float.IsNormal(part.Transform.GetDeterminant()));
    });

    private List<Light> LightsAt(float time)
    {
        List<Light> lights = Document.Lights is { } entries
            ? [.. entries.Select(entry => entry.Motion.Apply(entry, SceneKeys.LightMotion, time).Light is var light
                && light.Direction.LengthSquared() > 1e-20f ? light : light with { Direction = entry.Light.Direction })]
            : [Light.DefaultSun];
        if (Document is { Sun: null, SunSize: null })
        {
            return lights;
        }

        if (!lights.Exists(IsSun))
        {
            lights = [Light.DefaultSun, .. lights.Take(SceneKeys.MostLights - 1)];
        }

        int sun = lights.FindIndex(IsSun);
        lights[sun] = lights[sun] with
        {
            Direction = -Document.Sun ?? lights[sun].Direction,
            AngularSize = Document.SunSize ?? lights[sun].AngularSize,
        };
        return lights;
    }

    // How to get relief, for a user who opened a model that has none.
    private string? Advice => Document is { Name: null, Objects: [{ Material: null } entry] } && Sources.IsFile(entry.Mesh)
        && !Models[0].Parts.Any(part => part.Material.HasRelief)
        ? $"'{Sources.Shown(entry.Mesh)}' has no height map, so no relief. Add one with `height: FILE`, "
            + "or cover it: open a material with the model as `mesh`, or drop one on it in the viewer."
        : null;

    // Any part of a tiling material shows it as well as the whole. A single tile, a mask or a slab's outline is seen whole.
    private bool IsSwatch => Duration == 0 && Document is { Objects: [{ Mesh: "plane" } entry], Water: null }
        && entry.Rotation == default && !(entry.Silhouettes ?? Settings.Silhouettes)
        && Models[0].Parts[0].Material is { Edges: EdgeMode.Wrap, Blend: null } and ({ Color: not null } or { HasRelief: true });

    private Camera Frame(CameraEntry entry, bool turning)
    {
        float aspect = (float)Settings.Width / Settings.Height;
        Camera camera = (IsSwatch && !turning ? Framing.CloseUp(entry, Bounds.Of(_outline.Value), aspect) : null)
            ?? Framing.Complete(entry, _outline, aspect, turning);
        return Vector3.DistanceSquared(camera.Eye, camera.Target) > 1e-30f ? camera : throw new InputException(
            "the camera's eye is at its target, so it looks nowhere. Give `eye` and `target` different points.");
    }
}
