namespace Relievo;

/// <summary>Passes a job's reports to its caller, keeps those that its result repeats, and stops it between steps.</summary>
internal sealed class WorkLog(IProgress<WorkProgress>? progress, CancellationToken cancellation)
{
    private readonly List<WorkProgress> _lines = [];
    private double _furthest;

    public IReadOnlyList<string> Notes => Lines(ProgressKind.Note);

    public IReadOnlyList<string> Warnings => Lines(ProgressKind.Warning);

    /// <exception cref="OperationCanceledException">The caller has cancelled.</exception>
    public void Step(string text, double? fraction)
    {
        cancellation.ThrowIfCancellationRequested();
        lock (_lines)
        {
            // Steps that run side by side may begin out of order.
            _furthest = Math.Max(_furthest, fraction ?? 0);
            progress?.Report(new WorkProgress(ProgressKind.Step, text, fraction is null ? null : _furthest));
        }
    }

    public void Note(string text) => Add(new WorkProgress(ProgressKind.Note, text));

    public void Warn(string text) => Add(new WorkProgress(ProgressKind.Warning, text));

    public void Finished(string text) => Add(new WorkProgress(ProgressKind.Finished, text));

    private void Add(WorkProgress line)
    {
        lock (_lines)
        {
            if (!_lines.Contains(line))
            {
                _lines.Add(line);
                progress?.Report(line);
            }
        }
    }

    private string[] Lines(ProgressKind kind) => [.. _lines.Where(line => line.Kind == kind).Select(line => line.Text)];
}
