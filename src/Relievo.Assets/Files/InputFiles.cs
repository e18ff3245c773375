namespace Relievo.Assets;

/// <summary>Reads the user's files, turning each way in which that fails into one clear line.</summary>
internal static class InputFiles
{
    public static byte[] Read(string path) => Read(path, stream =>
    {
        Limits.CheckFileSize(stream.Length, path);
        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)stream.Length);
        stream.ReadExactly(bytes);
        return bytes;
    });

    /// <summary>The first <paramref name="count"/> bytes, or all of a shorter file.</summary>
    public static byte[] ReadStart(string path, int count) => Read(path, stream => ReadStart(stream, count));

    public static byte[] ReadStart(Stream stream, int count)
    {
        var bytes = new byte[count];
        return bytes[..stream.ReadAtLeast(bytes, count, throwOnEndOfStream: false)];
    }

    public static FileStream Open(string path) => WithInputErrors(path, () =>
    {
        // A paint program may still hold the file that it has just saved.
        var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        if (!stream.CanSeek)
        {
            stream.Dispose();
            throw new InputException($"cannot read '{path}': it is a pipe or a device. Save its content as a file.");
        }

        return stream;
    });

    private static byte[] Read(string path, Func<FileStream, byte[]> read)
    {
        using FileStream stream = Open(path);
        return WithInputErrors(path, () => read(stream));
    }

    private static T WithInputErrors<T>(string path, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = error switch
            {
                FileNotFoundException or DirectoryNotFoundException or ArgumentException =>
                    "there is no such file. Check the path.",
                UnauthorizedAccessException when Directory.Exists(path) => "it is a folder. Name a file.",
                UnauthorizedAccessException => "permission is denied. Make it readable.",
                _ => error.Message,
            };
            throw new InputException($"cannot read '{path}': {cause}", error);
        }
    }
}
