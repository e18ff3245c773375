using System.Text;

namespace Relievo.Cli;

/// <summary>Messages for the user. They go to standard error, which leaves standard output to results.</summary>
internal static class Terminal
{
    private const int BarCells = 20, UsualWidth = 80;

    private static readonly Lock Gate = new();
    private static readonly HashSet<string> Warned = [];
    private static int _progressLength;

    /// <summary>Is applied to every note, warning and error.</summary>
    public static Flags Flags { get; set; } = new(_ => false);

    /// <summary>
    /// Makes redirected output UTF-8, as JSON must be, whatever the system's code page. Call it before anything is written.
    /// </summary>
    public static void UseUnicode()
    {
        // UTF-16 reaches a Windows console whole and, unlike UTF-8, leaves its code page as it was.
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
        {
            Console.OutputEncoding = Encoding.Unicode;
        }

        if (Console.IsOutputRedirected)
        {
            Console.SetOut(Utf8(Console.OpenStandardOutput()));
        }

        if (Console.IsErrorRedirected)
        {
            Console.SetError(Utf8(Console.OpenStandardError()));
        }

        static StreamWriter Utf8(Stream stream) => new(stream, new UTF8Encoding(false)) { AutoFlush = true };
    }

    /// <summary>Tells what was decided for the user.</summary>
    public static void Note(string message) => Say(Console.Error, Flags.In(message));

    public static void Warn(string message) => Say(Console.Error, "warning: " + Flags.In(message));

    /// <summary>For warnings that every frame would repeat.</summary>
    public static void WarnOnce(string message)
    {
        lock (Gate)
        {
            if (Warned.Add(message))
            {
                Warn(message);
            }
        }
    }

    public static void Error(string message) => Say(Console.Error, "error: " + Flags.In(message));

    /// <summary>Prints a line of results, such as a finished file's path, if there is one.</summary>
    public static void Result(string? line)
    {
        if (line is not null)
        {
            Say(Console.Out, line);
        }
    }

    public static void Results(IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            Result(line);
        }
    }

    /// <summary>A line that the next one replaces. A log would keep them all, so only a terminal gets it.</summary>
    /// <param name="message">What is being done; empty clears the line.</param>
    /// <param name="fraction">How much is done, for a bar before the message.</param>
    public static void Progress(string message, double? fraction = null)
    {
        lock (Gate)
        {
            if (!Console.IsErrorRedirected && message.Length + _progressLength > 0)
            {
                // A carriage return cannot go back over a line that has wrapped.
                string line = Bar(fraction) + OneLine(message);
                int room = Console.IsOutputRedirected || Console.WindowWidth < 2 ? UsualWidth - 1 : Console.WindowWidth - 1;
                line = line[..Math.Min(line.Length, room)];
                Console.Error.Write($"\r{new string(' ', _progressLength)}\r{line}");
                _progressLength = line.Length;
            }
        }
    }

    private static string Bar(double? fraction) => fraction is not double done ? ""
        : $"[{new string('#', (int)(done * BarCells)).PadRight(BarCells, '-')}] {(int)(done * 100),3}% ";

    private static void Say(TextWriter writer, string message)
    {
        lock (Gate)
        {
            Progress("");
            writer.WriteLine(OneLine(message));
        }
    }

    // File names may hold line breaks and terminal escapes.
    private static string OneLine(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
}
