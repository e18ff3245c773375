namespace Relievo.Scenes;

/// <summary>
/// The instants that a scene asks to have drawn, from its own time on. A scene in which nothing moves is put on a turntable.
/// The frames loop without a jump: the one after the last would be the first.
/// </summary>
internal sealed class Film(Timeline timeline)
{
    public const int MostFrames = 100_000;

    private const float TurntableFramesPerSecond = 24;

    /// <summary>Null for a single picture.</summary>
    public int? Frames { get; } = timeline.Document is { Frames: null, Turntable: true }
        ? throw new InputException("a turntable needs its length. Add `frames: N`.")
        : timeline.Document.Frames;

    /// <summary>By default, the rate at which the frames cover the scene's motion once.</summary>
    public float FramesPerSecond => timeline.Document.FramesPerSecond
        ?? (timeline.Duration > 0 ? (Frames ?? 1) / timeline.Duration : TurntableFramesPerSecond);

    public Scene this[int frame]
    {
        get
        {
            float time = timeline.Document.Time + frame / FramesPerSecond;
            bool turns = timeline.Document.Turntable || !timeline.Moves;
            return turns && Frames is int count ? timeline.Turntable((float)frame / count, time) : timeline.At(time);
        }
    }
}
