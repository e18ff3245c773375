namespace Relievo.Assets;

/// <summary>Keeps a picture from replacing a map that lies with the inputs, whether it was read or not.</summary>
internal static class InputImages
{
    /// <summary>The files that a scene read, and the folders that it names as materials, models and skies.</summary>
    public static IReadOnlyList<string> PathsOf(LoadedScene scene)
    {
        SceneDocument document = scene.Document;
        IEnumerable<MaterialEntry> layers = document.Objects.SelectMany(entry => document.MaterialOf(entry).AllLayers);
        string?[] sources =
            [.. layers.Select(layer => layer.Source), .. document.Objects.Select(entry => entry.Mesh), .. document.Sky.Sources];
        return [.. scene.SourceFiles, .. sources.OfType<string>().Distinct().Where(Sources.IsFile).Where(Directory.Exists)];
    }

    /// <summary>Fails if the output is an input, or is named as a map, lies with the inputs, and is no render.</summary>
    /// <param name="output">The picture to be written.</param>
    /// <param name="inputs">A folder protects all that is under it, and a file protects what is beside it.</param>
    public static void RefuseToReplace(string output, IReadOnlyList<string> inputs)
    {
        AtomicFile.RefuseToOverwrite(output, inputs);
        if (!File.Exists(output))
        {
            return;
        }

        // An empty file, such as a script makes to reserve a name, has nothing to lose.
        var existing = new FileInfo(FullPaths.Real(output));
        if (existing is not { Exists: true, Length: > 0 } || !IsMap(existing))
        {
            return;
        }

        // Writing to a link replaces its target, so the folders of both count.
        string[] folders = [existing.DirectoryName!, RealFolderOf(output)];
        if (inputs.Any(input => folders.Any(folder => Protects(input, folder))))
        {
            throw new InputException(
                $"'{output}' is in an input's folder and is named as a map, so it is not overwritten. "
                + "Name another output, or delete it first.");
        }
    }

    // Renders are often called "normal" or "depth" too. Older ones have no mark if they are a PFM or an APNG.
    private static bool IsMap(FileInfo file) =>
        file.Extension.ToLowerInvariant() is not (".pfm" or ".apng")
        && MapNames.IsNamedAsMap(SourceFile.OnDisk(file.FullName))
        && !OwnOutput.IsPicture(file);

    private static bool Protects(string input, string folder) => Directory.Exists(input)
        ? FullPaths.IsWithin(folder, FullPaths.Real(input))
        : FullPaths.AreEqual(folder, RealFolderOf(input));

    private static string RealFolderOf(string file) => FullPaths.Real(Path.GetDirectoryName(Path.GetFullPath(file))!);
}
