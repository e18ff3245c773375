namespace Relievo.Viewer;

/// <summary>Where the viewer's lines go besides the window.</summary>
/// <param name="Result">Takes the path of each saved file.</param>
/// <param name="Note">Takes what was decided or done.</param>
/// <param name="Warn">Takes doubts, and the faults that the viewer survives.</param>
internal sealed record ViewerLog(Action<string> Result, Action<string> Note, Action<string> Warn)
{
    /// <summary>Rewrites the settings that a library's message names, so that the window shows what the log does.</summary>
    public Func<string, string> Spell { get; init; } = text => text;
}

internal enum Severity
{
    Note,
    Warning,
    Error,
}

/// <summary>A line in the window, until an instant of <see cref="Environment.TickCount64"/>.</summary>
internal sealed record Message(string Text, Severity Severity, long Until);

/// <summary>Lines for the user. Notes and warnings fade; an error stays until it is mended or dismissed.</summary>
internal sealed class Messages(ViewerLog log)
{
    private const int MostShown = 4, NoteMilliseconds = 4000, WarningMilliseconds = 12_000;

    private readonly List<Message> _shown = [];

    public IReadOnlyList<Message> Shown
    {
        get
        {
            _shown.RemoveAll(message => message.Until <= Environment.TickCount64);
            return _shown;
        }
    }

    /// <summary>The milliseconds until a line must be taken down; −1 for never.</summary>
    public int MillisecondsToExpiry => _shown
        .Where(message => message.Severity != Severity.Error)
        .Select(message => (int)Math.Max(message.Until - Environment.TickCount64, 0))
        .DefaultIfEmpty(-1)
        .Min();

    /// <inheritdoc cref="ViewerLog.Spell"/>
    public string Spell(string text) => log.Spell(text);

    /// <summary>For what the panel shows anyway.</summary>
    public void Log(string text) => log.Note(text);

    public void Note(string text)
    {
        log.Note(text);
        Show(new Message(text, Severity.Note, Environment.TickCount64 + NoteMilliseconds));
    }

    public void Saved(string path)
    {
        log.Result(path);
        Show(new Message($"Saved {Path.GetFullPath(path)}", Severity.Note, Environment.TickCount64 + WarningMilliseconds));
    }

    public void Warn(string text) => Complain(new Message(text, Severity.Warning, Environment.TickCount64 + WarningMilliseconds));

    public void Error(string text) => Complain(new Message(text, Severity.Error, long.MaxValue));

    public void ClearError() => _shown.RemoveAll(message => message.Severity == Severity.Error);

    public void Clear() => _shown.Clear();

    // Every frame of a drag may meet the same fault.
    private void Complain(Message message)
    {
        if (!_shown.Exists(shown => shown.Text == message.Text))
        {
            log.Warn(message.Text);
        }

        Show(message);
    }

    private void Show(Message message)
    {
        _shown.RemoveAll(shown => shown.Text == message.Text
            || (shown.Severity, message.Severity) is (Severity.Error, Severity.Error));
        _shown.Add(message);
        _shown.RemoveRange(0, Math.Max(_shown.Count - MostShown, 0));
    }
}
