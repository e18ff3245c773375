namespace Relievo.Assets;

/// <summary>
/// The files around a model, on disk or in its zip, and the places where the ones that it names may have ended up.
/// </summary>
internal sealed class ModelFolder : IDisposable
{
    private static readonly string[] TextureFolders = ["textures", "texture", "tex", "maps", "images", "materials"];

    private readonly MaterialFolder? _zip;
    private readonly Dictionary<string, SourceFile> _onDisk = [];

    /// <param name="path">A model, a zip that holds one, or a path through a zip to one.</param>
    public ModelFolder(string path)
    {
        if (ZipOf(path) is not string zip)
        {
            Model = SourceFile.OnDisk(path);
            return;
        }

        _zip = new MaterialFolder(zip, everyZip: true);
        try
        {
            string name = path[zip.Length..].Replace('\\', '/').Trim('/');
            Model = InZip("", name == "" ? OnlyModel(zip) : name) ?? throw new InputException(
                $"'{zip}' holds no {Spelling.Quote(name)}. {Spelling.Advise(name, _zip.Models)}");
        }
        catch (InputException)
        {
            Dispose();
            throw;
        }
    }

    public SourceFile Model { get; }

    /// <summary>
    /// The zip that a path names or runs through, as "castle.zip/source/castle.obj" does; null if there is none.
    /// </summary>
    public static string? ZipOf(string path)
    {
        const string Extension = ".zip";
        int start = path.IndexOf(Extension, StringComparison.OrdinalIgnoreCase);
        while (start >= 0)
        {
            int end = start + Extension.Length;
            bool endsName = end == path.Length || path[end] is '/' or '\\';
            if (endsName && File.Exists(path[..end]))
            {
                return path[..end];
            }

            start = path.IndexOf(Extension, end, StringComparison.OrdinalIgnoreCase);
        }

        return null;
    }

    /// <summary>A file that <paramref name="owner"/> names; null if it is missing.</summary>
    public SourceFile? Find(SourceFile owner, string reference)
    {
        List<string> places = LikelyPlaces(reference);
        if (_zip is null)
        {
            return places.Select(place => OnDisk(owner, place)).FirstOrDefault(file => file is not null);
        }

        string folder = owner.Name[..(owner.Name.LastIndexOf('/') + 1)];
        if (places.Select(place => InZip(folder, place)).FirstOrDefault(file => file is not null) is SourceFile found)
        {
            return found;
        }

        // A zip holds one model's files, so the only one of that name is meant, wherever it lies.
        string name = reference.Split('/', '\\')[^1];
        SourceFile[] sameName = [.. _zip.Entries.Where(file => ReferencedFiles.ReadAlike(file.Name.Split('/')[^1], name))];
        return sameName is [SourceFile only] ? only : null;
    }

    public void Dispose() => _zip?.Dispose();

    /// <summary>
    /// Exporters write paths on the artist's machine, and the files are then shipped beside the model or one folder up. For
    /// "art/maps/a.png" the places are that path, "maps/a.png", "a.png", the usual texture folders, and each of those from "..".
    /// </summary>
    private static List<string> LikelyPlaces(string reference)
    {
        string[] parts = reference.Split('/', '\\');
        List<string> places = [reference];
        for (int skipped = 1; skipped < parts.Length; skipped++)
        {
            places.Add(string.Join('/', parts[skipped..]));
        }

        places.AddRange(TextureFolders.Select(folder => $"{folder}/{parts[^1]}"));
        return [.. places, .. places.Select(place => "../" + place)];
    }

    // A file is always the same object, because decoded maps are cached by it.
    private SourceFile? OnDisk(SourceFile owner, string place)
    {
        string? path = ReferencedFiles.Find(Path.GetDirectoryName(owner.DiskPath)!, place);
        return File.Exists(path) ? _onDisk.GetOrAdd(path, _ => SourceFile.OnDisk(path)) : null;
    }

    // A zipped model sees nothing outside its zip.
    private SourceFile? InZip(string folder, string place)
    {
        List<string> parts = [];
        foreach (string part in (folder + place).Split('/', '\\').Where(part => part is not ("" or ".")))
        {
            if (part == ".." && parts is [.., not ".."])
            {
                parts.RemoveAt(parts.Count - 1);
            }
            else
            {
                parts.Add(part);
            }
        }

        string name = string.Join('/', parts);
        return _zip!.Entries.FirstOrDefault(file => file.Name == name)
            ?? _zip.Entries.FirstOrDefault(file => ReferencedFiles.ReadAlike(file.Name, name));
    }

    // One model in several formats counts once.
    private string OnlyModel(string zip) =>
        _zip!.Models.Where(ModelFiles.IsModel).DistinctBy(Path.GetFileNameWithoutExtension).ToArray() switch
        {
            [string only] => only,
            [] => throw new InputException($"'{zip}' holds no .gltf, .glb or .obj file. Export the model as one of these."),
            string[] models => throw new InputException(
                $"'{zip}' holds {models.Length} models: {Listing.Quoted(models)}. Name one, as in '{zip}/{models[0]}'."),
        };
}
