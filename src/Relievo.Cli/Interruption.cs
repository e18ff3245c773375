using System.Runtime.InteropServices;
using Relievo.Assets;

namespace Relievo.Cli;

/// <summary>Ends the tool on Ctrl-C with one line, status 1 and no half-written file.</summary>
internal static partial class Interruption
{
    public static IDisposable Watch() => PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
    {
        signal.Cancel = true;
        Terminal.Error("interrupted. Finished files are kept, and unfinished ones removed.");
        AtomicFile.DeleteUnfinished();
        if (OperatingSystem.IsWindows())
        {
            Environment.Exit(1);
        }

        ExitAtOnce(1);
    });

    // An orderly exit would tear the graphics driver down under the threads that are still drawing.
    [LibraryImport("libc", EntryPoint = "_exit")]
    private static partial void ExitAtOnce(int status);
}
