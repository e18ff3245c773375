namespace Relievo.Scenes;

/// <summary>A document with its models and sky at hand, which gives the <see cref="Scene"/> at any instant in seconds.</summary>
internal sealed class Timeline
{
    // Enough instants of an animation that a camera which frames them all keeps the subject in the picture throughout.
    private const int FramedInstants = 8;

    private readonly Sky _sky;
    private readonly Lazy<Vector3[]> _hull;
    private readonly Lazy<Camera> _stillCamera, _turntableCamera;

    /// <param name="document">What the user described.</param>
    /// <param name="models">One for each of the document's objects, with its materials on.</param>
    /// <param name="sky">The document's, with its faces.</param>
    public Timeline(SceneDocument document, IReadOnlyList<Model> models, Sky sky)
        : this(document, models, sky, hull: null)
    {
    }

    private Timeline(SceneDocument document, IReadOnlyList<Model> models, Sky sky, Lazy<Vector3[]>? hull)
    {
        Document = document;
        Models = models;
        Duration = document.Duration ?? MotionDurations().Max();
        _sky = sky;
        _hull = hull ?? new(HullOverTime);
        _stillCamera = new(() => Frame(document.Camera, turning: false));
        _turntableCamera = new(() => Frame(document.Camera, turning: true));
    }

    public SceneDocument Document { get; }

    public IReadOnlyList<Model> Models { get; }

    /// <summary>The seconds of the longest motion; 0 if nothing moves but water.</summary>
    public float Duration { get; }

    public bool Moves => Duration > 0 || Document.Water is not null;

    /// <summary>The same models under a document that differs only in camera, lights, water, time or settings.</summary>
    public Timeline With(SceneDocument document) => new(document, Models, _sky, _hull);

    /// <summary>A moving height field is updated in place, so draw one instant before asking for the next.</summary>
    public Scene At(float time) => Build(time, CameraAt(time));

    /// <summary>The scene with the camera carried round its target by a share of a full turn.</summary>
    public Scene Turntable(float share, float time)
    {
        Camera camera = CameraAt(time, turning: true);
        Vector3 toEye = Vector3.Transform(camera.Eye - camera.Target, Matrix4x4.CreateRotationY(MathF.Tau * share));
        return Build(time, camera with { Eye = camera.Target + toEye });
    }

    /// <summary>Unlike <see cref="At"/> it moves no height field, so any thread may call it.</summary>
    public Camera CameraAt(float time, bool turning = false)
    {
        if (!Document.Camera.Motion.Keyframes.IsEmpty)
        {
            return Frame(Document.Camera.At(time), turning);
        }

        return turning ? _turntableCamera.Value : _stillCamera.Value;
    }

    /// <inheritdoc cref="CameraAt"/>
    public Light SunAt(float time) => LightsAt(time).Find(IsSun) ?? Light.DefaultSun;

    private static bool IsSun(Light light) => light.Kind == LightKind.Directional;

    private IEnumerable<float> MotionDurations()
    {
        yield return Document.Camera.Motion.Duration;
        foreach (LightEntry light in Document.Lights ?? [])
        {
            yield return light.Motion.Duration;
        }

        foreach ((ObjectEntry entry, Model model) in Document.Objects.Zip(Models))
        {
            yield return entry.Motion.Duration;
            yield return model.Duration(entry.Animation);
            foreach (Material layer in model.Parts.SelectMany(part => part.Material.AllLayers))
            {
                yield return BuiltInMaterials.Duration(layer);
            }
        }
    }

    private Scene Build(float time, Camera camera)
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
            Camera = camera,
            Sky = _sky,
            Water = Document.Water,
            Time = time,
        };
    }

    private IEnumerable<SceneObject> ObjectsAt(float time)
    {
        foreach ((ObjectEntry entry, Model model) in Document.Objects.Zip(Models))
        {
            Matrix4x4 placement = entry.At(time).Transform;
            IReadOnlyList<SceneObject> parts = model.At(time, entry.Animation);
            for (int copy = 0; copy < entry.Copies; copy++)
            {
                foreach (SceneObject part in parts)
                {
                    Matrix4x4 transform = part.Transform * placement * Matrix4x4.CreateTranslation(copy * entry.Step);
                    bool? silhouettes = part.Material.IsStacked ? false : entry.Silhouettes;

                    // Animators hide a part by scaling it to nothing, which leaves no surface to put relief on.
                    if (float.IsNormal(transform.GetDeterminant()))
                    {
                        yield return part with { Transform = transform, Silhouettes = silhouettes };
                    }
                }
            }
        }
    }

    private List<Light> LightsAt(float time)
    {
        List<Light> lights = Document.Lights is { } entries ? [.. entries.Select(entry => entry.At(time))] : [Light.DefaultSun];
        if (Document is { Sun: null, SunSize: null })
        {
            return lights;
        }

        if (!lights.Exists(IsSun))
        {
            lights = [Light.DefaultSun, .. lights.Take(SceneDocument.MostLights - 1)];
        }

        int sun = lights.FindIndex(IsSun);
        lights[sun] = lights[sun] with
        {
            Direction = -Document.Sun ?? lights[sun].Direction,
            AngularSize = Document.SunSize ?? lights[sun].AngularSize,
        };
        return lights;
    }

    private Vector3[] HullOverTime()
    {
        int instants = Duration > 0 ? FramedInstants : 1;
        return SceneHull.Points(Enumerable.Range(0, instants).SelectMany(i => ObjectsAt(Duration * i / FramedInstants)));
    }

    private Camera Frame(CameraEntry entry, bool turning)
    {
        float aspect = (float)Document.Settings.Width / Document.Settings.Height;
        Camera? closeUp = !turning && IsSwatch() ? Framing.CloseUp(entry, Bounds.Of(_hull.Value), aspect) : null;
        Camera camera = closeUp ?? Framing.Complete(entry, _hull, aspect, turning);
        return Vector3.DistanceSquared(camera.Eye, camera.Target) > 1e-30f ? camera : throw new InputException(
            "the camera's eye is at its target, so it looks nowhere. Give `eye` and `target` different points.");
    }

    /// <summary>
    /// Whether the scene is one tiling material on a level plane, any part of which shows it as well as the whole.
    /// </summary>
    private bool IsSwatch()
    {
        if (Moves || Document.Objects is not [{ Mesh: "plane" } plane] || plane.Rotation != default)
        {
            return false;
        }

        // An outline, a single tile and a blend's mask must be seen whole.
        bool hasOutline = plane.Silhouettes ?? Document.Settings.Silhouettes;
        Material material = Models[0].Parts[0].Material;
        bool tiles = material is { Edges: EdgeMode.Wrap, Blend: null };
        bool hasDetail = material.Color is not null || material.HasRelief;
        return !hasOutline && tiles && hasDetail;
    }
}
