namespace Relievo.Cli;

/// <summary>Shows a library's reports as they come. <see cref="Progress{T}"/> would post them, and lose their order.</summary>
internal sealed class TerminalProgress : IProgress<WorkProgress>
{
    /// <summary>False for a command that prints the notes itself, after its results.</summary>
    public bool ShowsNotes { get; init; } = true;

    public void Report(WorkProgress value)
    {
        switch (value.Kind)
        {
            case ProgressKind.Step:
                Terminal.Progress(value.Text, value.Fraction);
                break;
            case ProgressKind.Note when ShowsNotes:
                Terminal.Note(value.Text);
                break;
            case ProgressKind.Warning:
                Terminal.Warn(value.Text);
                break;
            case ProgressKind.Finished:
                Terminal.Result(value.Text);
                break;
        }
    }
}
