using System.Globalization;

namespace Relievo.Assets;

/// <summary>Where rendered frames go: one picture, numbered pictures or one animated PNG, as the output's name says.</summary>
internal sealed class PictureOutput : IDisposable
{
    private readonly string[] _paths;
    private readonly AnimatedPngWriter? _animation;
    private int _next;

    /// <summary>Checks the output, so that a bad name fails before anything is drawn.</summary>
    /// <param name="path">In numbered pictures, a run of # stands for the number; without one, the number ends the name.</param>
    /// <param name="frames">Null for a single picture.</param>
    /// <param name="framesPerSecond">The pace of an animated PNG.</param>
    /// <param name="inputs">Files and folders, among which only earlier pictures may be replaced.</param>
    public PictureOutput(string path, int? frames, double framesPerSecond, IReadOnlyList<string> inputs)
    {
        string extension = ExtensionOf(path);
        if (extension == ".apng" && frames is null)
        {
            throw new InputException($"'{path}' is an animation, which needs its length. Add `frames: N`.");
        }

        TakesValues = extension == ".pfm";
        _paths = frames is int count && extension != ".apng" ? [.. Enumerable.Range(1, count).Select(Numbered)] : [path];
        Array.ForEach(_paths, each => InputImages.RefuseToReplace(each, inputs));
        AtomicFile.CheckWritable(_paths[0]);
        _animation = extension == ".apng" ? new AnimatedPngWriter(path, framesPerSecond) : null;

        string Numbered(int frame)
        {
            string name = Path.GetFileNameWithoutExtension(path);
            name = name.Contains('#') ? name : name + "_####";
            int end = name.LastIndexOf('#') + 1, start = name[..end].TrimEnd('#').Length;
            string number = frame.ToString(CultureInfo.InvariantCulture).PadLeft(end - start, '0');
            return Path.Join(Path.GetDirectoryName(path), name[..start] + number + name[end..] + Path.GetExtension(path));
        }
    }

    /// <summary>Whether frames are raw floats rather than colours.</summary>
    public bool TakesValues { get; }

    /// <summary>The extension in lower case, which must be one that can be written.</summary>
    public static string ExtensionOf(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is (".png" or ".jpg" or ".jpeg" or ".pfm" or ".apng") and string extension
            ? extension
            : throw new InputException(
                $"cannot write '{path}': name a .png or .jpg for a picture, a .pfm for raw values or an .apng for an animation.");

    /// <summary>Writes the next frame, and returns the file's path if that completes it.</summary>
    public string? Add(PixelImage<byte> frame)
    {
        if (_animation is not null)
        {
            _animation.Add(frame);
            return null;
        }

        OwnOutput.SavePicture(_paths[_next], frame);
        return _paths[_next++];
    }

    public string Add(PixelImage<float> frame)
    {
        OwnOutput.SaveValues(_paths[_next], frame);
        return _paths[_next++];
    }

    /// <summary>Completes an animated PNG and returns its path; null for other outputs.</summary>
    public string? Finish()
    {
        _animation?.Finish();
        return _animation is null ? null : _paths[0];
    }

    public void Dispose() => _animation?.Dispose();
}
