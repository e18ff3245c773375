namespace Relievo.Cli;

/// <summary>Messages for the user. They go to standard error, which leaves standard output to results.</summary>
internal static class Terminal
{
    public static void Warn(string message) => Console.Error.WriteLine("warning: " + OneLine(message));

    public static void Error(string message) => Console.Error.WriteLine("error: " + OneLine(message));

    // File names may hold line breaks and terminal escapes.
    private static string OneLine(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
}
