namespace Relievo.Tests;

/// <summary>An empty folder that goes away with the test.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("relievo-").FullName;

    public string this[string name] => Path.Combine(Root, name);

    /// <summary>Writes files into the folder and returns its path.</summary>
    public string With(params IEnumerable<(string Name, byte[] Content)> files)
    {
        foreach ((string name, byte[] content) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
            File.WriteAllBytes(this[name], content);
        }

        return Root;
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
