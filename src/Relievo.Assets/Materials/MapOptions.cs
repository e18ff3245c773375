namespace Relievo.Assets;

/// <summary>Finds the files that <c>--height</c> and the other maps' options name.</summary>
internal static class MapOptions
{
    public static List<MapSource> Resolve(string path, IReadOnlyList<SourceFile> images, MaterialOptions options) =>
        [.. Enum.GetValues<MapRole>().Select(role => Resolve(role, path, images, options)).OfType<MapSource>()];

    /// <summary>A file that is named without a channel gives the one that its own name packs the role in, if any.</summary>
    public static MapSource Whole(MapRole role, SourceFile file) =>
        MapNames.Parse(file).Maps.Select(map => map.Source)
            .FirstOrDefault(map => map.Role == role && map.Channel is not null && map.IsStored) is MapSource packed
            ? packed with { Guessed = false }
            : new MapSource(role, file);

    private static MapSource? Resolve(MapRole role, string path, IReadOnlyList<SourceFile> images, MaterialOptions options)
    {
        if (options.Named(role) is not string text || MaterialEntry.IsNone(text))
        {
            return null;
        }

        (string name, int? channel, bool inverted) = MapSource.Parse(text);
        string option = $"`{Names.Of(role)}`", inside = name.Replace('\\', '/');
        if (channel is not null && role is MapRole.Normal)
        {
            throw new InputException($"{option} takes a whole image, not a channel of '{name}'. Leave out the channel.");
        }

        SourceFile[] matches = [.. images.Where(file => file.Name == inside)];
        if (matches.Length == 0 && File.Exists(name))
        {
            matches = [images.FirstOrDefault(file => file.DiskPath == Path.GetFullPath(name)) ?? SourceFile.OnDisk(name)];
        }
        else if (matches.Length == 0)
        {
            // A scene file's relative name arrives as a full path, which may run through the zip.
            matches = [.. images.Where(file =>
                $"/{file.DisplayPath.Replace('\\', '/')}".EndsWith($"/{inside}", StringComparison.OrdinalIgnoreCase))];
        }

        SourceFile found = matches switch
        {
            [SourceFile file] => file,
            [] when File.Exists(Path.Combine(path, name)) => SourceFile.OnDisk(Path.Combine(path, name)),
            [] => throw new InputException(
                $"cannot find '{name}' for {option}{(path == "" ? "" : $", in '{path}' or as a path")}. "
                + "Give FILE, or FILE:CHANNEL with r, g, b or a."),
            _ => throw new InputException(
                $"'{name}' for {option} could be {Listing.Quoted(matches.Select(file => file.Name))}. Give its folder too."),
        };
        return channel is null ? Whole(role, found) : new MapSource(role, found, channel, inverted);
    }
}
