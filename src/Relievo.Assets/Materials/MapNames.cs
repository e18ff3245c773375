using System.Globalization;
using System.Text.RegularExpressions;

namespace Relievo.Assets;

/// <summary>Splits a file's name into its material, the word for its maps, and whatever follows that.</summary>
internal static partial class MapNames
{
    // "normal_open_gl" is three words, and "occlusion_roughness_metal_ness" would be four.
    private const int LongestPhrase = 4, LongestVariant = 3;

    private static readonly HashSet<string> PreviewWords =
        ["preview", "previews", "thumb", "thumbs", "thumbnail", "thumbnails", "render", "renders", "screenshot", "popup"];

    /// <summary>Words that say how a file is stored, not what it holds.</summary>
    private static readonly HashSet<string> StorageWords =
    [
        "jpg", "jpeg", "png", "tif", "tiff", "exr", "tga", "webp", "dds", "ktx", "zip", "bit", "bits", "srgb", "rgb", "rgba",
        "linear", "hires", "lowres",
    ];

    /// <summary>Words that mostly say as little, but can tell two materials apart: "iron_block" and "raw_iron_block".</summary>
    private static readonly HashSet<string> FillerWords =
        ["map", "maps", "tex", "texture", "textures", "raw", "packed", "baked", "and"];

    /// <summary>Words that often follow a map's own, and so show that even a single letter before them is one.</summary>
    private static readonly HashSet<string> VariantWords =
    [
        "v", "final", "copy", "new", "old", "alt", "hd", "hq", "lq", "seamless", "tiled", "tileable", "inv", "invert", "inverted",
        "inverse", "unity", "hdrp", "urp", "unreal", "ue", "godot", "half", "float",
    ];

    /// <summary>The likeliest reading, where there are no other files to compare with.</summary>
    public static NameReading Reading(SourceFile file) => Readings(file).First();

    public static bool NamesMap(SourceFile file) => !IsPreview(file) && Reading(file).Word != "";

    public static bool NamesHeight(SourceFile file) =>
        !IsPreview(file) && Readings(file).Any(name => name is { NamesHeight: true, NeedsCompany: false });

    /// <summary>The convention that a normal map's name claims, if any.</summary>
    public static GreenConvention GreenOf(SourceFile file)
    {
        NameReading name = Reading(file);
        bool Says(params string[] endings) => endings.Any(ending =>
            name.Word.EndsWith(ending, StringComparison.Ordinal) || name.Word == ending + "normal"
            || name.Variant.EndsWith(ending, StringComparison.Ordinal));
        return Says("gl", "opengl", "unity") ? GreenConvention.Gl
            : Says("dx", "directx", "unreal") ? GreenConvention.Dx
            : GreenConvention.Auto;
    }

    /// <summary>A preview says so last in its name, or by its folder: "render" may also start the name of a plaster.</summary>
    public static bool IsPreview(SourceFile file) => file.IsOutput
        || Folders(file).Any(folder => PreviewWords.Contains(folder.ToLowerInvariant()))
        || Words(Path.GetFileNameWithoutExtension(file.Name)).FindLast(word => !word.IsNumber) is Token last
        && PreviewWords.Contains(last.Text);

    /// <summary>The name without its last word, as an unknown word for a map would leave it; null if nothing is left.</summary>
    public static string? StemBeforeLastWord(SourceFile file) =>
        Words(Path.GetFileNameWithoutExtension(file.Name)) is [_, _, ..] words ? Concat(words[..^1]) : null;

    /// <summary>
    /// Every way to read the name, likeliest first. <c>rusty_metal_rough</c> may be the roughness of rusty_metal or the packed
    /// metal and roughness of rusty: only the files beside it can tell.
    /// </summary>
    public static IEnumerable<NameReading> Readings(SourceFile file)
    {
        List<Token> words = Words(Path.GetFileNameWithoutExtension(file.Name));
        string[] homes = [.. Folders(file).Select(folder => Concat(Words(folder).Where(word => !word.IsWorkflow)))
            .Where(folder => folder != "")];

        // A number after the word is a resolution, a bit depth, a variant or a UDIM tile.
        int end = words.FindLastIndex(word => !word.IsNumber) + 1;
        NameReading[] atEnd = [.. EndingAt(end, firstStart: 0)];
        bool endsInWorkflow = end > 0 && words[end - 1].IsWorkflow;
        bool endsInWord = !endsInWorkflow && atEnd.Any(name => name.Word.Length > 1);
        NameReading[] inMiddle =
            endsInWord ? [] : [.. Enumerable.Range(1, LongestVariant).SelectMany(count => InMiddle(end - count))];

        // Poliigon ends every name with the workflow, after the resolution: "Bricks001_COL_1K_METALNESS".
        bool workflowIsSure = endsInWorkflow && words[end - 1].FollowsStorage;
        return
        [
            .. inMiddle.Where(name => workflowIsSure && name is { Variant: "", Word.Length: > 1 }),
            .. atEnd.Where(name => name.Word.Length > 1),
            .. inMiddle.Where(name => !name.NeedsCompany),
            .. atEnd.Where(name => name.Word.Length == 1),
            .. AtStart(),
            .. Glued(),
            Named(words, "", []),
            .. inMiddle.Where(name => name.NeedsCompany),
        ];

        IEnumerable<NameReading> EndingAt(int stop, int firstStart)
        {
            for (int start = Math.Max(firstStart, stop - LongestPhrase); start < stop; start++)
            {
                if (Concat(words[start..stop]) is string word && MapVocabulary.Knows(word))
                {
                    yield return Named(words[..start], word, words[stop..], words[start].Fillers);
                }
            }
        }

        IEnumerable<NameReading> InMiddle(int stop)
        {
            if (stop < 1)
            {
                return [];
            }

            // A word that starts the name is followed by the material, unless the rest is plainly a variant.
            bool isWorkflow = endsInWorkflow && stop == end - 1;
            bool isVariant = isWorkflow || words[stop..].All(word => word.IsNumber || VariantWords.Contains(word.Text));
            return EndingAt(stop, firstStart: isVariant && !isWorkflow ? 0 : 1).Select(name => name with
            {
                NeedsCompany = !(isWorkflow && words[stop].FollowsStorage) && !MapVocabulary.IsUnmistakable(name.Word)
                    && (!isVariant || MapVocabulary.IsEveryday(name.Word)),
            });
        }

        IEnumerable<NameReading> AtStart()
        {
            for (int count = Math.Min(2, words.Count - 1); count > 0; count--)
            {
                if (Concat(words[..count]) is { Length: > 1 } word && MapVocabulary.Knows(word))
                {
                    yield return Named([words[count] with { Fillers = "" }, .. words[(count + 1)..]], word, []);
                }
            }
        }

        NameReading[] Glued() => end > 0 && !MapVocabulary.Knows(words[end - 1].Text)
            && GluedWord().Match(words[end - 1].Text) is { Success: true } glued
                ? [Named([.. words[..(end - 1)], words[end - 1] with { Text = glued.Groups["stem"].Value }],
                    glued.Groups["word"].Value, words[end..])]
                : [];

        // A file called only "height" takes its material's name from the nearest folder that has one.
        NameReading Named(List<Token> stem, string word, List<Token> after, string lastFillers = "") =>
            new(file, stem.Count > 0 ? Concat(stem) : homes.LastOrDefault(""), word)
            {
                ExactStem = string.Concat(stem.Select(token => token.Fillers + token.Text)) + lastFillers,
                Variant = Concat(after.Where(token => !token.IsWorkflow && !token.IsSize)),
                IsForSpecular = after.Exists(token => token.Text == "specular"),
                Home = string.Join('/', homes),
            };
    }

    private static string[] Folders(SourceFile file) => file.Name.Split('/')[..^1];

    private static string Concat(IEnumerable<Token> words) => string.Concat(words.Select(word => word.Text));

    private static List<Token> Words(string name)
    {
        List<Token> words = [];
        (string fillers, bool followsStorage) = ("", false);
        foreach (Match match in WordPattern().Matches(name))
        {
            string text = match.Value.ToLowerInvariant();
            if (match.Groups["storage"].Success || StorageWords.Contains(text))
            {
                followsStorage = true;
            }
            else if (text == "map" && words is [.., { Text: "mask" } mask])
            {
                // Unity's "mask map" has fixed channels, while a "mask" may be anything.
                words[^1] = mask with { Text = "maskmap" };
            }
            else if (FillerWords.Contains(text))
            {
                fillers += text;
            }
            else
            {
                words.Add(new Token(text, fillers, followsStorage));
                (fillers, followsStorage) = ("", false);
            }
        }

        return words;
    }

    // A resolution, bit depth, level of detail, colour variant or texel format; else a run of capitals, a word or a number.
    [GeneratedRegex(@"(?<storage>(?i:\d{1,2}k|\d+x\d+|\d+[-_ ]?bits?|\d+px|(16|32)f"
        + @"|(?<!\p{L})((lod|var)\d+|((r|rg|rgba?|u|f)(8|16|32)f?|bc[1-7]h?|dxt[1-5](nm)?)(?!\d)))(?!\p{Ll}))"
        + @"|\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}\p{M}]+|\d+", RegexOptions.CultureInvariant)]
    private static partial Regex WordPattern();

    // As in "wallheightmap". Only words so long that they seldom end another may do without a separator.
    [GeneratedRegex("^(?<stem>.{2,}?)(?<word>height|displacement|bump|(base)?colou?r|diffuse|albedo|normal(gl|dx)?"
        + "|roughness|glossiness|specular|metalness|metallic|(ambient)?occlusion|opacity|emissive|emission)(map)?$")]
    private static partial Regex GluedWord();

    /// <summary>A word of a name, with the filler words before it, and whether a resolution or format came before it.</summary>
    private sealed record Token(string Text, string Fillers, bool FollowsStorage)
    {
        public bool IsNumber => char.IsDigit(Text[0]);

        public bool IsWorkflow => Text is "metalness" or "specular";

        /// <summary>Whether it is a bit depth or a resolution, rather than the number of a variant.</summary>
        public bool IsSize =>
            int.TryParse(Text, CultureInfo.InvariantCulture, out int number) && number >= 16 && int.IsPow2(number);
    }
}
