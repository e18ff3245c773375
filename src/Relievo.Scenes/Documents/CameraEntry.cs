namespace Relievo.Scenes;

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

    /// <summary>The entry at an instant in seconds.</summary>
    public CameraEntry At(float time) => this with
    {
        Eye = Motion.VectorAt("eye", time) ?? Eye,
        Target = Motion.VectorAt("target", time) ?? Target,
        FieldOfView = Motion.NumberAt("fov", time) ?? FieldOfView,
        OrthographicHeight = Motion.NumberAt("ortho", time) ?? OrthographicHeight,
    };
}
