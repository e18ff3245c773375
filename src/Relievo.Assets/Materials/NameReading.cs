namespace Relievo.Assets;

/// <summary>
/// One way to read a file's name. All its parts are in lower case without separators:
/// <code>
/// stone/Texture_Wall_2K_Height_16bit_v2.png
/// Home  Stem = wall     Word         Variant = v2
///       ExactStem = texturewall
/// </code>
/// </summary>
/// <param name="File">The file.</param>
/// <param name="Stem">The material's name, without words such as "texture" that some of its files have and others lack.</param>
/// <param name="Word">The word for its maps; empty if there is none.</param>
internal sealed record NameReading(SourceFile File, string Stem, string Word)
{
    /// <summary>The material's name with every word. It is empty for a file called only "height".</summary>
    public string ExactStem { get; init; } = "";

    /// <summary>What follows the word, but for resolutions, formats and workflows.</summary>
    public string Variant { get; init; } = "";

    /// <summary>The file's folder, but for those named only for a resolution or a format.</summary>
    public string Home { get; init; } = "";

    /// <summary>Whether the word may well be part of the material's name, so that only other files can vouch for it.</summary>
    public bool NeedsCompany { get; init; }

    /// <summary>Whether it is for the specular workflow, whose colour is black where the metalness workflow's is metal.</summary>
    public bool IsForSpecular { get; init; }

    /// <summary>Equal for files that certainly belong to one material.</summary>
    public (string Home, string Stem, string Variant) Key => (Home, ExactStem, Variant);

    /// <summary>Whether words follow the map's own, rather than only a number.</summary>
    public bool HasVariantWords => Variant.Any(char.IsLetter);

    public bool SaysInverted => Variant is "inv" or "invert" or "inverted" or "inverse";

    /// <summary>Whether the word is "bump", which as often means a normal map.</summary>
    public bool SaysBump => Word is "bump" or "bumpmap";

    /// <summary>Whether the name suggests that white is deep.</summary>
    public bool SaysDepth => Word.Contains("depth", StringComparison.Ordinal) || SaysInverted;

    /// <summary>Whether the name alone says that the file holds a height.</summary>
    public bool NamesHeight => MapVocabulary.Of(Word).Any(meaning => meaning is { Role: MapRole.Height, Guessed: false });

    /// <summary>The maps that the word stands for. A variant's, or the other workflow's, rank just below the rest.</summary>
    public IEnumerable<MapCandidate> Maps => MapVocabulary.Of(Word).Select(meaning => new MapCandidate(
        new MapSource(meaning.Role, File, meaning.Channel, meaning.Inverted ^ (SaysInverted && meaning.Role == MapRole.Roughness))
        {
            Guessed = meaning.Guessed,
        },
        Rank: 2 * meaning.Rank - (HasVariantWords || IsForSpecular ? 1 : 0),
        this));
}

/// <summary>A map that a name proposes. Of two for one role, the higher rank is the likelier.</summary>
internal sealed record MapCandidate(MapSource Source, int Rank, NameReading Name);
