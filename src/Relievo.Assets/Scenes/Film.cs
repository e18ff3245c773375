namespace Relievo.Assets;

/// <summary>
/// The instants that a scene asks to have drawn, from its own time on. A scene in which nothing moves is turned. The run loops
/// without a jump: the frame after the last would be the first.
/// </summary>
internal sealed class Film(LoadedScene scene)
{
    public const int MostFrames = 100_000;

    private const float UsualRate = 24;

    /// <summary>Null for a single picture.</summary>
    public int? Frames { get; } = scene.Document is { Frames: null, Turntable: true }
        ? throw new InputException("a turntable needs its length. Add `frames: N`.")
        : scene.Document.Frames;

    /// <summary>By default, the rate at which the frames cover the scene's motion once.</summary>
    public float FramesPerSecond =>
        scene.Document.FramesPerSecond ?? (scene.Duration > 0 ? (Frames ?? 1) / scene.Duration : UsualRate);

    public Scene this[int frame]
    {
        get
        {
            float time = scene.Document.Time + frame / FramesPerSecond;
            bool turns = scene.Document.Turntable || (scene.Duration == 0 && scene.Document.Water is null);
            return turns && Frames is int count ? scene.Turntable((float)frame / count, time) : scene.At(time);
        }
    }
}
