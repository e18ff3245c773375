namespace Relievo.Assets;

/// <summary>The instants of a run of frames. It loops without a jump: the frame after the last would be the first.</summary>
internal sealed class Film
{
    public const int MostFrames = 100_000;

    private const float UsualRate = 24;

    private readonly LoadedScene _scene;
    private readonly int _frames;
    private readonly bool _turns;

    /// <param name="scene">What is filmed, from its own time on. A scene in which nothing moves is turned.</param>
    /// <param name="frames">How many.</param>
    /// <param name="framesPerSecond">By default, the rate at which the frames cover the scene's motion once.</param>
    /// <param name="turntable">Whether the camera goes round the scene in any case.</param>
    public Film(LoadedScene scene, int frames, float? framesPerSecond, bool turntable)
    {
        (_scene, _frames, _turns) = (scene, frames, turntable || (scene.Duration == 0 && scene.Document.Water is null));
        FramesPerSecond = framesPerSecond ?? (scene.Duration > 0 ? frames / scene.Duration : UsualRate);
    }

    public float FramesPerSecond { get; }

    public Scene this[int frame]
    {
        get
        {
            float time = _scene.Document.Time + frame / FramesPerSecond;
            return _turns ? _scene.Turntable((float)frame / _frames, time) : _scene.At(time);
        }
    }
}
