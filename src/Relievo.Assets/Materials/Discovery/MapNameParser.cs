using System.Text.RegularExpressions;

namespace Relievo.Assets;

/// <summary>
/// Lists every way to split a file's name into a stem, a keyword and a variant. <c>rusty_metal_rough</c> may be the roughness of
/// "rusty_metal" or the packed metalness and roughness of "rusty": only the files beside it can tell.
/// </summary>
internal sealed partial class MapNameParser
{
    // "normal_open_gl" is three tokens, and "occlusion_roughness_metal_ness" would be four.
    private const int MaxKeywordTokens = 4;
    private const int MaxLeadingKeywordTokens = 2;
    private const int MaxVariantTokens = 3;

    /// <summary>Words that often follow a keyword, and so show that even a single letter before them is one.</summary>
    private static readonly HashSet<string> VariantWords =
    [
        "v", "final", "copy", "new", "old", "alt", "hd", "hq", "lq", "seamless", "tiled", "tileable", "inv", "invert", "inverted",
        "inverse", "unity", "hdrp", "urp", "unreal", "ue", "godot", "half", "float",
    ];

    private readonly SourceFile _file;
    private readonly List<NameToken> _tokens;
    private readonly string[] _folders;

    // The number of tokens before any trailing numbers, which are a resolution, a bit depth, a variant or a UDIM tile.
    private readonly int _end;

    private MapNameParser(SourceFile file)
    {
        _file = file;
        _tokens = NameToken.Of(file);
        _folders = [.. file.Folders.Select(NormaliseFolder).Where(folder => folder != "")];
        _end = _tokens.FindLastIndex(token => !token.IsNumber) + 1;
    }

    private bool EndsInWorkflow => _end > 0 && _tokens[_end - 1].IsWorkflow;

    // Poliigon ends every name with the workflow, after the resolution: "Bricks001_COL_1K_METALNESS".
    private bool EndsInFormatAndWorkflow => EndsInWorkflow && _tokens[_end - 1].FollowsFormat;

    /// <summary>The likeliest comes first. One of them has no keyword, so the list is never empty.</summary>
    public static ParsedName[] Parse(SourceFile file) => new MapNameParser(file).Parse();

    private static string NormaliseFolder(string folder) =>
        NameToken.Join(NameToken.Split(folder).Where(token => !token.IsWorkflow));

    // Only keywords so long that they seldom end another word may do without a separator.
    [GeneratedRegex("^(?<stem>.{2,}?)(?<keyword>height|displacement|bump|(base)?colou?r|diffuse|albedo|normal(gl|dx)?"
        + "|roughness|glossiness|specular|metalness|metallic|(ambient)?occlusion|opacity|emissive|emission)(map)?$")]
    private static partial Regex StemAndKeywordRegex();

    private ParsedName[] Parse()
    {
        ParsedName[] atEnd = [.. KeywordsEndingAt(_end, minStemTokens: 0)];
        bool endsInKeyword = !EndsInWorkflow && atEnd.Any(name => name.Keyword.Length > 1);
        ParsedName[] inMiddle = endsInKeyword ? [] : [.. KeywordsInMiddle()];
        ParsedName[] beforeWorkflow = EndsInFormatAndWorkflow
            ? [.. inMiddle.Where(name => name is { Variant: "", Keyword.Length: > 1 })]
            : [];
        return
        [
            .. beforeWorkflow,                                  // Bricks001_COL_1K_METALNESS
            .. atEnd.Where(name => name.Keyword.Length > 1),    // wall_height
            .. inMiddle.Where(name => !name.IsAmbiguous),       // wall_height_v2
            .. atEnd.Where(name => name.Keyword.Length == 1),   // wall_h
            .. KeywordsAtStart(),                               // height_wall
            .. KeywordWithoutSeparator(),                       // wallheightmap
            Create(_tokens, keyword: "", variant: []),          // wall
            .. inMiddle.Where(name => name.IsAmbiguous),        // old_metal_door
        ];
    }

    /// <summary>The keywords that end just before the token at <paramref name="stop"/>, longest first.</summary>
    private IEnumerable<ParsedName> KeywordsEndingAt(int stop, int minStemTokens)
    {
        for (int start = Math.Max(minStemTokens, stop - MaxKeywordTokens); start < stop; start++)
        {
            string keyword = NameToken.Join(_tokens[start..stop]);
            if (MapVocabulary.IsKeyword(keyword))
            {
                yield return Create(_tokens[..start], keyword, _tokens[stop..], _tokens[start].Fillers);
            }
        }
    }

    private IEnumerable<ParsedName> KeywordsInMiddle()
    {
        for (int stop = _end - 1; stop >= Math.Max(1, _end - MaxVariantTokens); stop--)
        {
            bool restIsWorkflow = EndsInWorkflow && stop == _end - 1;
            bool restIsVariant = _tokens[stop..].All(token => token.IsNumber || VariantWords.Contains(token.Text));

            // A keyword that starts the name is followed by the material's name, unless the rest is plainly a variant.
            int minStemTokens = restIsVariant && !restIsWorkflow ? 0 : 1;
            foreach (ParsedName name in KeywordsEndingAt(stop, minStemTokens))
            {
                bool isCertain = (restIsWorkflow && EndsInFormatAndWorkflow)
                    || MapVocabulary.IsUnmistakable(name.Keyword)
                    || ((restIsWorkflow || restIsVariant) && !MapVocabulary.IsEverydayWord(name.Keyword));
                yield return name with { IsAmbiguous = !isCertain };
            }
        }
    }

    private IEnumerable<ParsedName> KeywordsAtStart()
    {
        for (int count = Math.Min(MaxLeadingKeywordTokens, _tokens.Count - 1); count > 0; count--)
        {
            string keyword = NameToken.Join(_tokens[..count]);
            if (keyword.Length > 1 && MapVocabulary.IsKeyword(keyword))
            {
                // In "height_map_wall" the filler belongs to the keyword, not to the stem.
                List<NameToken> stem = _tokens[count..];
                stem[0] = stem[0] with { Fillers = "" };
                yield return Create(stem, keyword, variant: []);
            }
        }
    }

    private IEnumerable<ParsedName> KeywordWithoutSeparator()
    {
        if (_end == 0 || MapVocabulary.IsKeyword(_tokens[_end - 1].Text))
        {
            yield break;
        }

        Match match = StemAndKeywordRegex().Match(_tokens[_end - 1].Text);
        if (match.Success)
        {
            List<NameToken> stem = _tokens[.._end];
            stem[^1] = stem[^1] with { Text = match.Groups["stem"].Value };
            yield return Create(stem, match.Groups["keyword"].Value, _tokens[_end..]);
        }
    }

    private ParsedName Create(List<NameToken> stem, string keyword, List<NameToken> variant, string fillersBeforeKeyword = "")
    {
        // A file called only "height" takes its material's name from the nearest folder that has one.
        string materialName = stem.Count > 0 ? NameToken.Join(stem) : _folders.LastOrDefault("");
        return new ParsedName(_file, materialName, keyword)
        {
            ExactStem = string.Concat(stem.Select(token => token.Fillers + token.Text)) + fillersBeforeKeyword,
            Variant = NameToken.Join(variant.Where(token => !token.IsWorkflow && !token.IsSize)),
            IsSpecularWorkflow = variant.Exists(token => token.Text == "specular"),
            Folder = string.Join('/', _folders),
        };
    }
}
