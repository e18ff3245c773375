namespace Relievo.Export;

/// <summary>Gives each step of an export its share of the whole, and stops the export between steps.</summary>
/// <param name="report">Is told of each step, with the share of the work before it. Steps may begin side by side.</param>
/// <param name="cancellation">Is checked before each step.</param>
internal sealed class ExportProgress(Action<string, double>? report = null, CancellationToken cancellation = default)
{
    // Where each stage ends, as a share of the whole. They are rough, since the time depends on the technique and the maps.
    public const double Reduced = 0.05, Baked = 0.3, ShaderMade = 0.35, Encoded = 0.95, Written = 1;

    private double _stageStart;
    private double _stageEnd;
    private int _stepCount = 1;
    private int _stepsBegun;

    /// <summary>Shares what lies between the end of the last stage and <paramref name="end"/> among some steps.</summary>
    public void BeginStage(double end, int stepCount = 1)
    {
        _stageStart = _stageEnd;
        _stageEnd = end;
        _stepCount = Math.Max(stepCount, 1);
        _stepsBegun = 0;
    }

    /// <summary>Is called before each costly piece of work. Steps beyond the stage's count stay at its end.</summary>
    public void Step(string text)
    {
        ThrowIfCancelled();
        int before = Math.Min(Interlocked.Increment(ref _stepsBegun) - 1, _stepCount);
        report?.Invoke(text, _stageStart + (_stageEnd - _stageStart) * before / _stepCount);

        // The report's receiver may be the one who cancels.
        ThrowIfCancelled();
    }

    public void ThrowIfCancelled() => cancellation.ThrowIfCancellationRequested();
}
