using System.Text.RegularExpressions;

namespace Relievo.Assets;

/// <summary>One way to read a file's name: the material that it belongs to, and the word that says which maps it holds.</summary>
/// <param name="File">The file.</param>
/// <param name="Stem">The material's name, in lower case without separators.</param>
/// <param name="Word">The word for its maps, likewise; empty if there is none.</param>
internal sealed record NameReading(SourceFile File, string Stem, string Word);

/// <summary>The words by which texture libraries and tools name their maps.</summary>
internal static partial class MapNames
{
    /// <summary>The rank of a map that has a file to itself and a name that leaves no doubt.</summary>
    private const int Plain = 3;

    private const string NormalWords = "normal normals nor norm nrm nrml nml nm nmap tangentnormal";

    private static readonly Dictionary<string, List<Meaning>> Vocabulary = BuildVocabulary();

    private static readonly HashSet<string> PreviewWords =
        ["preview", "previews", "thumb", "thumbs", "thumbnail", "thumbnails", "render", "renders", "screenshot", "popup"];

    /// <summary>Words that say how a file is stored, not what it holds.</summary>
    private static readonly HashSet<string> StorageWords =
    [
        "jpg", "jpeg", "png", "tif", "tiff", "exr", "tga", "webp", "dds", "zip", "bit", "bits", "map", "maps", "tex", "texture",
        "textures", "srgb", "linear", "raw", "hires", "lowres", "packed", "baked",
    ];

    /// <summary>The maps that a word stands for, each with its rank among duplicates: higher is better.</summary>
    public static IEnumerable<(MapSource Source, int Rank)> MapsOf(NameReading name) =>
        (Vocabulary.GetValueOrDefault(name.Word) ?? [])
        .Select(meaning => (new MapSource(meaning.Role, name.File, meaning.Channel, meaning.Inverted), meaning.Rank));

    public static bool NamesMap(SourceFile file) => !IsPreview(file) && Readings(file).Any(reading => reading.Word != "");

    public static bool NamesHeight(SourceFile file) =>
        !IsPreview(file) && Readings(file).SelectMany(MapsOf).Any(map => map.Source.Role == MapRole.Height);

    /// <summary>The convention that a normal map's name claims, if any.</summary>
    public static GreenConvention GreenOf(SourceFile file) => Readings(file).First().Word switch
    {
        string word when word.Contains("gl", StringComparison.Ordinal) => GreenConvention.Gl,
        string word when word.Contains("dx", StringComparison.Ordinal) || word.Contains("directx", StringComparison.Ordinal) =>
            GreenConvention.Dx,
        _ => GreenConvention.Auto,
    };

    /// <summary>A preview says so last in its name, or by its folder: "render" may also start the name of a plaster.</summary>
    public static bool IsPreview(SourceFile file) => file.IsOutput
        || file.Name.Split('/')[..^1].Any(folder => PreviewWords.Contains(folder.ToLowerInvariant()))
        || Words(Path.GetFileNameWithoutExtension(file.Name)).FindLast(word => !char.IsDigit(word[0])) is string last
        && PreviewWords.Contains(last);

    /// <summary>
    /// Every way to read the name, likeliest first. <c>rusty_metal_rough</c> may be the roughness of rusty_metal or the packed
    /// metal and roughness of rusty: only the files beside it can tell.
    /// </summary>
    public static IEnumerable<NameReading> Readings(SourceFile file)
    {
        List<string> words = Words(Path.GetFileNameWithoutExtension(file.Name));

        // A number after the word is a resolution, a bit depth or a UDIM tile.
        int end = words.FindLastIndex(word => !char.IsDigit(word[0])) + 1;
        for (int start = Math.Max(0, end - 4); start < end; start++)
        {
            if (string.Concat(words[start..end]) is string word && Vocabulary.ContainsKey(word))
            {
                yield return Reading(words[..start], word);
            }
        }

        for (int count = Math.Min(2, words.Count - 1); count > 0; count--)
        {
            if (string.Concat(words[..count]) is { Length: > 1 } word && Vocabulary.ContainsKey(word))
            {
                yield return Reading(words[count..], word);
            }
        }

        if (end > 0 && !Vocabulary.ContainsKey(words[end - 1])
            && GluedWord().Match(words[end - 1]) is { Success: true } glued)
        {
            yield return Reading([.. words[..(end - 1)], glued.Groups["stem"].Value], glued.Groups["word"].Value);
        }

        yield return Reading(words, "");

        // A file called only "height" takes its material's name from the nearest folder that has one.
        NameReading Reading(List<string> stem, string word) => new(
            file,
            stem.Count > 0 ? string.Concat(stem)
                : file.Name.Split('/')[..^1].Select(folder => string.Concat(Words(folder)))
                    .LastOrDefault(name => name != "") ?? "",
            word);
    }

    private static List<string> Words(string name) =>
    [
        .. WordPattern().Matches(name).Where(match => !match.Groups["storage"].Success)
            .Select(match => match.Value.ToLowerInvariant()).Where(word => !StorageWords.Contains(word)),
    ];

    // A resolution, bit depth, level of detail or variant; else a run of capitals, a word or a number.
    [GeneratedRegex(@"(?<storage>(?i:\d{1,2}k|\d+x\d+|\d+[-_ ]?bits?|\d+px|(?<!\p{L})(lod|var)\d+)(?!\p{Ll}))"
        + @"|\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}\p{M}]+|\d+", RegexOptions.CultureInvariant)]
    private static partial Regex WordPattern();

    // As in "wallheightmap". Only words so long that they seldom end another may do without a separator.
    [GeneratedRegex("^(?<stem>.{2,}?)(?<word>height|displacement|bump|(base)?colou?r|diffuse|albedo|normal(gl|dx)?"
        + "|roughness|glossiness|specular|metalness|metallic|(ambient)?occlusion|opacity|emissive|emission)(map)?$")]
    private static partial Regex GluedWord();

    private static Dictionary<string, List<Meaning>> BuildVocabulary()
    {
        Dictionary<string, List<Meaning>> vocabulary = [];
        const string Heights = "height heights heightmap heightfield displacement displace disp displ dsp hgt ht parallax";
        const string Colors = "color colour basecolor basecolour albedo alb diffuse diff dif col bc colormap diffusemap";
        const string Roughs = "roughness rough rgh roughnessmap";
        Add(Heights + " h depth depthmap elevation", new Meaning(MapRole.Height));
        Add("bump bumpmap", new Meaning(MapRole.Height, Rank: 1));
        Add(Colors, new Meaning(MapRole.Color));
        Add("b d c base", new Meaning(MapRole.Color, Rank: 2));
        Add(NormalWords + " n normalmap", new Meaning(MapRole.Normal));
        Add(Join(NormalWords + " n", "gl ogl opengl dx directx inverty yinverted flipy") + " " + Join("opengl directx", "normal"),
            new Meaning(MapRole.Normal));
        Add(Roughs + " r", new Meaning(MapRole.Roughness));
        Add("gloss glossiness smoothness", new Meaning(MapRole.Roughness, Inverted: true, Rank: 2));
        Add("metalness metallic metallness metalic metal mtl met m", new Meaning(MapRole.Metalness));
        Add("ao ambientocclusion occlusion occ mixedao", new Meaning(MapRole.Occlusion));
        Add("opacity alpha", new Meaning(MapRole.Opacity));
        Add("emission emissive emit e emissioncolor", new Meaning(MapRole.Emission));

        Add("arm orm occlusionroughnessmetallic occlusionroughnessmetalness",
            Packed(MapRole.Occlusion, 0), Packed(MapRole.Roughness, 1), Packed(MapRole.Metalness, 2));
        Add("rma", Packed(MapRole.Roughness, 0), Packed(MapRole.Metalness, 1), Packed(MapRole.Occlusion, 2));
        Add("mra mrao", Packed(MapRole.Metalness, 0), Packed(MapRole.Roughness, 1), Packed(MapRole.Occlusion, 2));
        Add("ord ordp", Packed(MapRole.Occlusion, 0), Packed(MapRole.Roughness, 1), Packed(MapRole.Height, 2));
        Add("metallicroughness metalroughness metalrough", Packed(MapRole.Roughness, 1), Packed(MapRole.Metalness, 2));
        Add("metallicsmoothness",
            Packed(MapRole.Metalness, 0), Packed(MapRole.Roughness, MapSource.Alpha) with { Inverted = true });
        Add(Join(Colors, Heights), new Meaning(MapRole.Color, Rank: 2), Packed(MapRole.Height, MapSource.Alpha));
        Add(Join(Colors, "opacity alpha transparency"),
            new Meaning(MapRole.Color, Rank: 2), Packed(MapRole.Opacity, MapSource.Alpha));
        Add(Join(NormalWords, Heights) + " nh", new Meaning(MapRole.Normal, Rank: 2), Packed(MapRole.Height, MapSource.Alpha));
        Add(Join(NormalWords, Roughs), new Meaning(MapRole.Normal, Rank: 2), Packed(MapRole.Roughness, MapSource.Alpha));

        // Known, so that they are not mistaken for another material, but not used. LabPBR's "s" is read with its "n".
        Add("s specular spec specularlevel refl reflection cavity curvature translucency transmission fuzz sss mask id idmask "
            + "bentnormal normalbump normalobject");
        return vocabulary;

        static Meaning Packed(MapRole role, int channel) => new(role, channel, Rank: 2);

        static string Join(string firsts, string seconds) =>
            string.Join(' ', firsts.Split(' ').SelectMany(first => seconds.Split(' ').Select(second => first + second)));

        void Add(string words, params Meaning[] meanings)
        {
            foreach (string word in words.Split(' '))
            {
                vocabulary[word] = [.. meanings];
            }
        }
    }

    private sealed record Meaning(MapRole Role, int? Channel = null, bool Inverted = false, int Rank = Plain);
}
