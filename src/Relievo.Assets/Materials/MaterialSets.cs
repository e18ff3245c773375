namespace Relievo.Assets;

/// <summary>Sorts a folder's images into materials, by their names alone.</summary>
internal static class MaterialSets
{
    /// <summary>Reads each name in the way that puts it with the most other files.</summary>
    public static List<List<NameReading>> Of(IEnumerable<SourceFile> images)
    {
        NameReading[][] readings =
            [.. images.Where(file => !MapNames.IsPreview(file)).Select(file => MapNames.Readings(file).ToArray())];
        NameReading[] sure = [.. readings.SelectMany(ways => ways).Where(name => !name.NeedsCompany)];
        HashSet<(string, string)> variants = [.. sure.Where(name => name.Word != "").Select(name => (name.Stem, name.Variant))];

        // Distinct words are counted, so that one map in several formats does not pass for a material.
        Dictionary<string, HashSet<string>> words =
            sure.GroupBy(name => name.Stem)
                .ToDictionary(group => group.Key, group => group.Select(name => name.Word).ToHashSet());
        return [.. readings.Select(Likeliest).GroupBy(name => name.Stem).SelectMany(set => Split([.. set]))];

        int Company(NameReading name) => !name.NeedsCompany ? words[name.Stem].Count
            : variants.Contains((name.Stem, name.Variant)) ? words[name.Stem].Union([name.Word]).Count()
            : 0;

        // With no other map of "red" about, "red_color_tiles" is only a name.
        NameReading Likeliest(NameReading[] ways) =>
            ways.MaxBy(Company) is { } best && (!best.HasVariantWords || best.NamesHeight || Company(best) > 1)
                ? best
                : ways.First(name => !name.HasVariantWords);
    }

    /// <summary>The roles that a set's names give for certain.</summary>
    public static IEnumerable<MapRole> Roles(IEnumerable<NameReading> set) =>
        set.SelectMany(name => name.Maps).Where(map => !map.Source.Guessed).Select(map => map.Source.Role).Distinct();

    /// <summary>
    /// Files with nearly the same name are one material, unless they make up two whole ones: "rock" and "texture_rock",
    /// "wall_height_01" and "wall_height_02", or the same names in two folders.
    /// </summary>
    private static List<List<NameReading>> Split(List<NameReading> set)
    {
        MapRole relief = Roles(set).Contains(MapRole.Height) ? MapRole.Height : MapRole.Normal;
        List<List<NameReading>> parts = [.. set.GroupBy(name => name.Key).Select(part => part.ToList())];
        return parts.Count(part => Roles(part).Contains(relief) && part.DistinctBy(name => name.Word).Count() > 1) > 1
            ? parts
            : [set];
    }
}
