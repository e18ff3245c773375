namespace Relievo.Assets;

/// <summary>Settles what an input is where its name misleads.</summary>
internal static class InputKinds
{
    /// <summary>Whether a path is an export and nothing else, and so does not hide a built-in of its name.</summary>
    public static bool IsExport(string path)
    {
        if (!File.Exists(Path.Combine(path, ExportManifest.FileName)))
        {
            return false;
        }

        try
        {
            using var folder = new MaterialFolder(path);
            return folder.HoldsOnlyExports;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>Loads a material's folder or file. If that fails and it hides a built-in, the error says so.</summary>
    /// <param name="path">As the user would type it.</param>
    /// <param name="load">Loads it.</param>
    public static T WithBuiltInHint<T>(string path, Func<T> load)
    {
        string? hidden = SourceValues.FindBuiltIn(path, MaterialEntry.BuiltInNames.Concat(SceneFiles.BuiltInNames));
        try
        {
            return load();
        }
        catch (InputException fault) when (hidden is not null)
        {
            throw new InputException($"{fault.Message} For the built-in of that name, write {Sources.Typed(hidden)}.", fault);
        }
    }

    /// <summary>Refuses a file that is no kind of input, which would otherwise be blamed only for not being an image.</summary>
    public static void RefuseUnknownFile(string path)
    {
        if (!File.Exists(path) || MaterialFolder.HasImageExtension(path) || ZipReader.IsZip(path))
        {
            return;
        }

        byte[] start = InputFiles.ReadStart(path, ImageFormats.SignatureLength);
        if (start.Length == 0 || ImageFormats.Recognise(start) is not null || ImageFormats.DescribeUnreadable(start) is not null)
        {
            return;
        }

        string shown = Sources.Shown(path);
        throw new InputException(TextFiles.Decode(start).TrimStart().StartsWith('{')
            ? $"'{shown}' looks like JSON. If it is a scene file, end its name with .json; if it is a model, with .gltf."
            : $"'{shown}' is not an image or a zip, and is not named as a scene file (.json) or a model (.gltf, .glb, .obj). "
                + "Name one of those, or a material's folder.");
    }
}
