using System.Globalization;
using System.Text.RegularExpressions;

namespace Relievo.Assets;

/// <summary>A word or number in the name of a file or folder.</summary>
/// <param name="Text">The word in lower case.</param>
/// <param name="Fillers">The filler words that came before it, joined.</param>
/// <param name="FollowsFormat">Whether a resolution, bit depth or format came before it.</param>
internal sealed partial record NameToken(string Text, string Fillers, bool FollowsFormat)
{
    // A resolution or a bit depth: 2K, 1024x1024, 16-bit, 512px, 32f.
    private const string SizePattern = @"\d{1,2}k|\d+x\d+|\d+[-_ ]?bits?|\d+px|(16|32)f";

    // A texel format: r16, rgba8, u16, f32, bc5, dxt5nm.
    private const string TexelFormatPattern = @"((r|rg|rgba?|u|f)(8|16|32)f?|bc[1-7]h?|dxt[1-5](nm)?)(?!\d)";

    // Either of those, a level of detail or a colour variant, but never as part of a longer word.
    private const string FormatPattern =
        "(?i:" + SizePattern + @"|(?<!\p{L})((lod|var)\d+|" + TexelFormatPattern + @"))(?!\p{Ll})";

    // A run of capitals, a word in any script or a number: "PBRBricks02" is "PBR", "Bricks" and "02".
    private const string WordPattern = @"\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}\p{M}]+|\d+";

    private const int SmallestSize = 16;

    /// <summary>Words that say how a file is stored, not what it holds.</summary>
    private static readonly HashSet<string> FormatWords =
    [
        "jpg", "jpeg", "png", "tif", "tiff", "exr", "tga", "webp", "dds", "ktx", "zip", "bit", "bits", "srgb", "rgb", "rgba",
        "linear", "hires", "lowres",
    ];

    /// <summary>Words that mostly mean nothing, but can tell two materials apart: "iron_block" and "raw_iron_block".</summary>
    private static readonly HashSet<string> FillerWords =
        ["map", "maps", "tex", "texture", "textures", "raw", "packed", "baked", "and"];

    public bool IsNumber => char.IsDigit(Text[0]);

    /// <summary>Whether it may name a PBR workflow rather than a map.</summary>
    public bool IsWorkflow => Text is "metalness" or "specular";

    /// <summary>Whether it is a bit depth or a resolution, rather than the number of a variant.</summary>
    public bool IsSize =>
        int.TryParse(Text, CultureInfo.InvariantCulture, out int number) && number >= SmallestSize && int.IsPow2(number);

    /// <summary>Splits a name at separators and changes of case. Formats and fillers get no token of their own.</summary>
    public static List<NameToken> Split(string name)
    {
        List<NameToken> tokens = [];
        string fillers = "";
        bool followsFormat = false;
        foreach (Match match in TokenRegex().Matches(name))
        {
            string text = match.Value.ToLowerInvariant();
            if (match.Groups["format"].Success || FormatWords.Contains(text))
            {
                followsFormat = true;
            }
            else if (text == "map" && tokens is [.., { Text: "mask" } mask])
            {
                // Unity's "mask map" has fixed channels, while a "mask" may hold anything.
                tokens[^1] = mask with { Text = "maskmap" };
            }
            else if (FillerWords.Contains(text))
            {
                fillers += text;
            }
            else
            {
                tokens.Add(new NameToken(text, fillers, followsFormat));
                fillers = "";
                followsFormat = false;
            }
        }

        return tokens;
    }

    /// <summary>The tokens of a file's name, without its folders and extension.</summary>
    public static List<NameToken> Of(SourceFile file) => Split(Path.GetFileNameWithoutExtension(file.Name));

    public static string Join(IEnumerable<NameToken> tokens) => string.Concat(tokens.Select(token => token.Text));

    [GeneratedRegex("(?<format>" + FormatPattern + ")|" + WordPattern, RegexOptions.CultureInvariant)]
    private static partial Regex TokenRegex();
}
