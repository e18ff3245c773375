namespace Relievo.Assets;

/// <summary>
/// One way to split a file's name. Every part is in lower case, without separators:
/// <code>
/// stone / Texture_Wall _2K_ Height _16bit_ v2 .png
///   |             |           |            |
/// Folder         Stem      Keyword      Variant        ExactStem is "texturewall". "2K" and "16bit" are dropped.
/// </code>
/// </summary>
/// <param name="File">The file.</param>
/// <param name="Stem">The material's name, without words such as "texture" that some of its files have and others lack.</param>
/// <param name="Keyword">The word of <see cref="MapVocabulary"/> that says which maps it holds; empty if there is none.</param>
internal sealed record ParsedName(SourceFile File, string Stem, string Keyword)
{
    /// <summary>The material's name with every word. It is empty for a file called only "height".</summary>
    public string ExactStem { get; init; } = "";

    /// <summary>What follows the keyword, without resolutions, formats and workflows.</summary>
    public string Variant { get; init; } = "";

    /// <summary>The folders above the file, without those that are named only for a resolution or a format.</summary>
    public string Folder { get; init; } = "";

    /// <summary>Whether the keyword may be part of the material's name, so that it counts only if other files agree.</summary>
    public bool IsAmbiguous { get; init; }

    /// <summary>Whether the file is for the specular workflow, in which the colour map is black on metals.</summary>
    public bool IsSpecularWorkflow { get; init; }

    /// <summary>Equal for files that certainly belong to one material.</summary>
    public (string Folder, string Stem, string Variant) MaterialKey => (Folder, ExactStem, Variant);

    public bool HasKeyword => Keyword != "";

    /// <summary>Whether words follow the keyword, rather than only a number.</summary>
    public bool HasVariantWords => Variant.Any(char.IsLetter);

    public bool SaysInverted => Variant is "inv" or "invert" or "inverted" or "inverse";

    /// <summary>Whether the keyword is "bump", which means a normal map as often as a height map.</summary>
    public bool SaysBump => Keyword is "bump" or "bumpmap";

    /// <summary>Whether the name suggests that white is deep.</summary>
    public bool SaysDepth => Keyword.Contains("depth", StringComparison.Ordinal) || SaysInverted;

    /// <summary>Whether the name alone says that the file holds a height map.</summary>
    public bool SaysHeight => MapVocabulary.Meanings(Keyword).Any(map => map is { Role: MapRole.Height, Guessed: false });

    /// <summary>The maps that the keyword stands for.</summary>
    public IEnumerable<MapCandidate> Maps => MapVocabulary.Meanings(Keyword).Select(ToCandidate);

    private MapCandidate ToCandidate(MapMeaning meaning)
    {
        // An inverted roughness is a gloss. Whether a height is inverted is measured later, against the normal map.
        bool isFlipped = SaysInverted && meaning.Role == MapRole.Roughness;
        var source = new MapSource(meaning.Role, File, meaning.Channel, meaning.Inverted ^ isFlipped)
        {
            Guessed = meaning.Guessed,
        };

        // Ranks are doubled so that a variant falls between its keyword's rank and the next lower one.
        int penalty = HasVariantWords || IsSpecularWorkflow ? 1 : 0;
        return new MapCandidate(source, Rank: 2 * meaning.Rank - penalty, this);
    }
}

/// <summary>A map that a file's name proposes. Of two for one role, the one of higher rank is the likelier.</summary>
internal sealed record MapCandidate(MapSource Source, int Rank, ParsedName Name);
