namespace Relievo.Viewer;

/// <summary>Finds the share of the picture's width at which the device keeps up with a moving camera.</summary>
internal sealed class DynamicResolution(bool isSoftware)
{
    // Sizes come in steps, so that targets are not made anew for every frame.
    private const int Steps = 12, FewestSteps = 2;

    // Without a GPU, a smooth motion would leave too few pixels to steer by.
    private readonly double _wantedSeconds = isSoftware ? 1.0 / 12 : 1.0 / 45;
    private int _steps = isSoftware ? Steps / 3 : Steps;

    // Of the last draft, if it had the present size.
    private double? _previousSeconds;

    public RenderSettings Reduce(RenderSettings settings) => settings with
    {
        Width = Math.Max(settings.Width * _steps / Steps, 1),
        Height = Math.Max(settings.Height * _steps / Steps, 1),
        Samples = 1,
    };

    /// <summary>Takes the time of a draft at the present size.</summary>
    public void Adapt(double seconds)
    {
        // One slow frame is a shader being compiled or a map being baked, which fewer pixels would not help. So it takes two.
        double typical = Math.Min(seconds, _previousSeconds ?? _wantedSeconds);

        // Time goes with the number of pixels, which is the square of the width.
        double fitting = _steps * Math.Sqrt(_wantedSeconds / typical);
        int steps = Math.Abs(fitting - _steps) < 1 ? _steps : (int)Math.Clamp(Math.Round(fitting), FewestSteps, Steps);
        _previousSeconds = steps == _steps ? seconds : null;
        _steps = steps;
    }
}
