namespace Relievo.Assets;

/// <summary>The files that make up one material, to judge by their names alone. They all have one stem.</summary>
internal sealed class MaterialGroup(IReadOnlyList<ParsedName> names)
{
    public IReadOnlyList<ParsedName> Names => names;

    public string Stem => names[0].Stem;

    public string Folder => names[0].Folder;

    /// <summary>Whether any of the names stands for a map.</summary>
    public bool HasMaps => names.Any(name => name.Maps.Any());

    /// <summary>The roles that the names give for certain, each once.</summary>
    public IEnumerable<MapRole> Roles =>
        names.SelectMany(name => name.Maps).Where(map => !map.Source.Guessed).Select(map => map.Source.Role).Distinct();

    /// <summary>Sorts images into materials. Each name is split in the way that puts it with the most other files.</summary>
    public static List<MaterialGroup> Group(IEnumerable<SourceFile> images)
    {
        ParsedName[][] parses = [.. images.Where(file => !MapNames.IsPreview(file)).Select(MapNameParser.Parse)];
        var stems = new StemIndex(parses.SelectMany(alternatives => alternatives));
        IEnumerable<ParsedName> chosen = parses.Select(alternatives => Likeliest(alternatives, stems));
        return [.. chosen.GroupBy(name => name.Stem).SelectMany(group => new MaterialGroup([.. group]).Split())];
    }

    public bool Contains(SourceFile file) => names.Any(name => name.File == file);

    private static ParsedName Likeliest(ParsedName[] alternatives, StemIndex stems)
    {
        ParsedName best = alternatives.MaxBy(stems.KeywordCount)!;

        // If no other map of "red" is there, "red_color_tiles" is a material's name and not a variant of a colour map.
        bool isLoneVariant = best.HasVariantWords && !best.SaysHeight && stems.KeywordCount(best) <= 1;
        return isLoneVariant ? alternatives.First(name => !name.HasVariantWords) : best;
    }

    /// <summary>
    /// Files with one stem are one material, unless they make up two complete ones: "rock" and "texture_rock",
    /// "wall_height_01" and "wall_height_02", or the same names in two folders.
    /// </summary>
    private List<MaterialGroup> Split()
    {
        MapRole relief = Roles.Contains(MapRole.Height) ? MapRole.Height : MapRole.Normal;
        List<MaterialGroup> parts = [.. names.GroupBy(name => name.MaterialKey).Select(part => new MaterialGroup([.. part]))];
        return parts.Count(IsComplete) > 1 ? parts : [this];

        bool IsComplete(MaterialGroup part) =>
            part.Roles.Contains(relief) && part.Names.DistinctBy(name => name.Keyword).Count() > 1;
    }

    /// <summary>The keywords and variants that occur with each stem in a folder. Ambiguous names are left out.</summary>
    private sealed class StemIndex
    {
        private readonly Dictionary<string, HashSet<string>> _keywords = [];
        private readonly HashSet<(string Stem, string Variant)> _variants = [];

        public StemIndex(IEnumerable<ParsedName> names)
        {
            foreach (ParsedName name in names.Where(name => !name.IsAmbiguous))
            {
                _keywords.TryAdd(name.Stem, []);
                _keywords[name.Stem].Add(name.Keyword);
                if (name.HasKeyword)
                {
                    _variants.Add((name.Stem, name.Variant));
                }
            }
        }

        /// <summary>
        /// How many different keywords the name's material would have. Counting files instead would let one map in several
        /// formats pass for a material. An ambiguous name scores 0 unless an unambiguous one has the same stem and variant.
        /// </summary>
        public int KeywordCount(ParsedName name)
        {
            if (name.IsAmbiguous && !_variants.Contains((name.Stem, name.Variant)))
            {
                return 0;
            }

            HashSet<string> keywords = _keywords[name.Stem];
            return keywords.Contains(name.Keyword) ? keywords.Count : keywords.Count + 1;
        }
    }
}
