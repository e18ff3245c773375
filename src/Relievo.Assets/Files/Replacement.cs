namespace Relievo.Assets;

/// <summary>
/// Puts a finished file in place of another, which on Windows fails for as long as any program has that one open.
/// </summary>
internal static class Replacement
{
    private const int SharingViolation = unchecked((int)0x80070020), LockViolation = unchecked((int)0x80070021);

    // Virus scanners and indexers let go within a second; an editor or a game does not let go at all.
    private static readonly int[] PausesInMilliseconds = [10, 20, 50, 100, 200, 400, 600, 600];

    /// <summary>Tries for two seconds. If the target is still in use, the finished file is kept beside it.</summary>
    /// <param name="finished">The file to move.</param>
    /// <param name="target">Its place.</param>
    /// <param name="shown">The target, as the user named it.</param>
    /// <param name="replace">Stands in for the system's own move, which on Unix never finds a file in use.</param>
    public static void Move(string finished, string target, string shown, Action<string, string>? replace = null)
    {
        replace ??= (from, to) => File.Move(from, to, overwrite: true);
        for (int attempt = 0; ; attempt++)
        {
            try
            {
                replace(finished, target);
                return;
            }
            catch (Exception error) when (IsInUse(error, target))
            {
                if (attempt == PausesInMilliseconds.Length)
                {
                    throw new InputException(
                        $"cannot replace '{shown}': it is in use by another program, or protected. The result is kept beside it "
                            + $"as '{KeepBeside(finished, target)}'. Close that program, then rename the result or run again.",
                        error);
                }

                Thread.Sleep(PausesInMilliseconds[attempt]);
            }
        }
    }

    // Windows says only that access is denied, though the folder has just taken a new file.
    private static bool IsInUse(Exception error, string target) =>
        error is IOException { HResult: SharingViolation or LockViolation }
            || (error is UnauthorizedAccessException && File.Exists(target));

    // The name's end, which says what the file is, stays as it was.
    private static string KeepBeside(string finished, string target)
    {
        string folder = Path.GetDirectoryName(target)!;
        string name = $"new-{Path.GetFileName(target)}";
        for (int number = 2; Path.Exists(Path.Combine(folder, name)); number++)
        {
            name = $"new{number}-{Path.GetFileName(target)}";
        }

        File.Move(finished, Path.Combine(folder, name));
        return name;
    }
}
