using System.Runtime.InteropServices;
using System.Text;

namespace Relievo.Assets;

/// <summary>
/// An output that appears whole or not at all: it is written under a temporary name beside its target, then renamed.
/// The temporary file goes away on failure, and when a signal ends the process. Missing folders are made, and
/// taken away again if the output is given up.
/// </summary>
internal sealed class AtomicFile : IDisposable
{
    private static readonly Lock UnfinishedLock = new();
    private static readonly HashSet<string> Unfinished = [];
    private static PosixSignalRegistration[] _signals = [];

    private readonly string _path;
    private readonly string _target;
    private readonly string? _temporary;
    private readonly FileStream _stream;
    private readonly List<string> _madeFolders = [];

    static AtomicFile() => AppDomain.CurrentDomain.ProcessExit += (_, _) => DeleteUnfinished();

    public AtomicFile(string path)
    {
        _path = path;
        try
        {
            _target = FullPaths.Real(path);
            if (Directory.Exists(_target) || Path.EndsInDirectorySeparator(path))
            {
                throw new InputException($"cannot write '{path}': it is a folder. Name a file.");
            }

            // Renaming onto a device such as /dev/null would replace the device.
            string folder = Path.GetDirectoryName(_target)!;
            if (folder == "/dev")
            {
                _stream = new FileStream(_target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
                return;
            }

            // A rename needs no right to the file that it replaces, so a protected file has to be noticed here.
            if (new FileInfo(_target) is { Exists: true, IsReadOnly: true })
            {
                throw new InputException($"cannot write '{path}': it is read-only. Make it writable or name another file.");
            }

            lock (UnfinishedLock)
            {
                for (string? each = folder; each is not null && !Path.Exists(each); each = Path.GetDirectoryName(each))
                {
                    _madeFolders.Add(each);
                }

                Directory.CreateDirectory(folder);
                _temporary = Path.Combine(folder, $".relievo-{Path.GetRandomFileName()}.tmp");
                _stream = new FileStream(_temporary, FileMode.CreateNew, FileAccess.Write, FileShare.Delete);
                Unfinished.Add(_temporary);
                if (_signals.Length == 0)
                {
                    _signals = [.. EndingSignals.Select(OnSignal)];
                }
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Explain(error);
        }
    }

    private static PosixSignal[] EndingSignals => [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP];

    public static void Write(string path, Action<Stream> write)
    {
        using var file = new AtomicFile(path);
        file.Append(write);
        file.Commit();
    }

    public static void WriteAllBytes(string path, byte[] bytes) => Write(path, stream => stream.Write(bytes));

    /// <summary>Writes UTF-8 without a byte order mark.</summary>
    public static void WriteAllText(string path, string text) => WriteAllBytes(path, Encoding.UTF8.GetBytes(text));

    /// <summary>Fails now, rather than after long work, when <paramref name="path"/> could not be written.</summary>
    public static void CheckWritable(string path) => new AtomicFile(path).Dispose();

    /// <summary>Fails when <paramref name="output"/> is one of <paramref name="inputs"/>, under any name or link.</summary>
    public static void RefuseToOverwrite(string output, IEnumerable<string> inputs)
    {
        string? existing = File.Exists(output) ? FullPaths.Real(output) : null;
        if (existing is not null && inputs.Where(File.Exists).Any(input => FullPaths.AreEqual(FullPaths.Real(input), existing)))
        {
            throw new InputException($"'{output}' is one of the inputs and would be overwritten. Name another output.");
        }
    }

    /// <summary>Makes a signal wait for a short action, such as committing files that belong together.</summary>
    public static void Uninterrupted(Action action)
    {
        lock (UnfinishedLock)
        {
            action();
        }
    }

    /// <summary>Removes the temporary file of every output that is still being written.</summary>
    public static void DeleteUnfinished()
    {
        lock (UnfinishedLock)
        {
            foreach (string temporary in Unfinished)
            {
                IgnoreIoErrors(() => File.Delete(temporary));
            }
        }
    }

    public void Append(Action<Stream> write)
    {
        try
        {
            write(_stream);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException || IsPastFileSizeLimit(error))
        {
            throw Explain(error);
        }
    }

    public void Commit() => Append(stream =>
    {
        stream.Dispose();
        if (_temporary is not null)
        {
            Replacement.Move(_temporary, _target, _path);
        }
    });

    public void Dispose()
    {
        // Closing flushes, which fails again on the full disk that has already been reported.
        IgnoreIoErrors(_stream.Dispose);
        lock (UnfinishedLock)
        {
            if (_temporary is not null && Unfinished.Remove(_temporary))
            {
                IgnoreIoErrors(() => File.Delete(_temporary));

                // Only an empty folder can be deleted, so a finished output keeps its own.
                IgnoreIoErrors(() => _madeFolders.ForEach(Directory.Delete));
            }

            if (Unfinished.Count == 0)
            {
                Array.ForEach(_signals, signal => signal.Dispose());
                _signals = [];
            }
        }
    }

    private static PosixSignalRegistration OnSignal(PosixSignal signal) =>
        PosixSignalRegistration.Create(signal, _ => DeleteUnfinished());

    // .NET reports EFBIG, as from a quota or a FAT volume, as an argument out of range.
    private static bool IsPastFileSizeLimit(Exception error) =>
        error is ArgumentOutOfRangeException { ParamName: "value", Source: "System.Private.CoreLib" };

    private static void IgnoreIoErrors(Action cleanUp)
    {
        try
        {
            cleanUp();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException || IsPastFileSizeLimit(error))
        {
            // The failure that led here is the one worth reporting.
        }
    }

    private InputException Explain(Exception error)
    {
        // ENOSPC and EROFS on Unix; ERROR_DISK_FULL and ERROR_HANDLE_DISK_FULL on Windows.
        string cause = error switch
        {
            IOException { HResult: 28 or unchecked((int)0x80070070) or unchecked((int)0x80070027) } =>
                "the disk is full. Free some space or write elsewhere.",
            UnauthorizedAccessException or IOException { HResult: 30 } =>
                "permission is denied. Choose a folder that you can write to.",
            ArgumentOutOfRangeException => "the disk does not allow a file so large. Write elsewhere.",
            ArgumentException or PathTooLongException => "that is not a usable file name. Choose another.",
            _ when _temporary is null => "its folder cannot be made. Check the path.",
            FileNotFoundException or DirectoryNotFoundException => "its folder takes no new files. Choose another.",
            _ => error.Message.Replace(_temporary, _path, StringComparison.Ordinal),
        };
        return new InputException($"cannot write '{_path}': {cause}", error);
    }
}
