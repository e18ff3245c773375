namespace Relievo.Assets;

/// <summary>An MTL statement that names a map: options, then a file name that may hold spaces.</summary>
internal sealed class MapStatement
{
    private static readonly Dictionary<string, int> MaxNumbersOfOption = new()
    {
        ["-o"] = 3,
        ["-s"] = 3,
        ["-t"] = 3,
        ["-mm"] = 2,
        ["-bm"] = 1,
        ["-boost"] = 1,
        ["-texres"] = 1,
    };

    private static readonly string[] OptionsWithOneWord =
        ["-clamp", "-imfchan", "-blendu", "-blendv", "-cc", "-type", "-colorspace"];

    private readonly Dictionary<string, float[]> _numbers = [];
    private readonly Dictionary<string, string> _words = [];

    public MapStatement(Statement statement)
    {
        Statement = statement;
        File = ReadOptions(statement.Rest).Trim('"');
    }

    public Statement Statement { get; }

    public string File { get; }

    /// <summary>For an image that was never saved, exporters write nothing, a dot, a comment, or only a folder.</summary>
    public bool NamesFile => File is not ("" or "." or ['#', ' ', ..] or [.., '/' or '\\']);

    public bool Clamps => _words.GetValueOrDefault("-clamp") == "on";

    /// <summary>Whether it is a sphere or cube map of the surroundings, which is what the format means by refl.</summary>
    public bool IsEnvironment => _words.ContainsKey("-type");

    /// <summary>Red, green, blue or matte as 0 to 3; null for luminance.</summary>
    public int? Channel => _words.GetValueOrDefault("-imfchan") switch
    {
        "r" => 0,
        "g" => 1,
        "b" => 2,
        "m" => 3,
        _ => null,
    };

    public float BumpMultiplier => Number("-bm", 0) ?? 1;

    /// <summary>The map's value is <see cref="Base"/> + <see cref="Gain"/> × its sample.</summary>
    public float Base => Number("-mm", 0) ?? 0;

    public float Gain => Number("-mm", 1) ?? 1;

    /// <summary>Exporters write the format's default, "-mm 0 1", without meaning a depth of one unit.</summary>
    public bool StatesDepth => Number("-mm", 1) is not null && (Base != 0 || Gain != 1);

    /// <summary>The scale s and offset o, for v running down: v′ = 1 − (s (1 − v) + o) = s v + (1 − s − o).</summary>
    public UvMapping Mapping
    {
        get
        {
            var scale = new Vector2(Number("-s", 0) ?? 1, Number("-s", 1) ?? 1);
            var offset = new Vector2(Number("-o", 0) ?? 0, Number("-o", 1) ?? 0);
            return new UvMapping(0, new Matrix3x2(scale.X, 0, 0, scale.Y, offset.X, 1 - scale.Y - offset.Y));
        }
    }

    private float? Number(string option, int index) =>
        _numbers.TryGetValue(option, out float[]? values) && index < values.Length ? values[index] : null;

    /// <summary>Reads the options at the start of the text, and returns the rest.</summary>
    private string ReadOptions(string text)
    {
        while (true)
        {
            (string option, string rest) = Statement.SplitFirstWord(text);
            if (MaxNumbersOfOption.TryGetValue(option, out int maxCount))
            {
                text = ReadNumbers(option, maxCount, rest);
            }
            else if (OptionsWithOneWord.Contains(option))
            {
                (_words[option], text) = Statement.SplitFirstWord(rest);
            }
            else
            {
                return text;
            }
        }
    }

    /// <summary>Reads an option's numbers at the start of the text, and returns the rest.</summary>
    private string ReadNumbers(string option, int maxCount, string text)
    {
        List<float> values = [];
        while (values.Count < maxCount)
        {
            (string word, string rest) = Statement.SplitFirstWord(text);
            if (Statement.ToNumber(word) is not float value)
            {
                break;
            }

            values.Add(value);
            text = rest;
        }

        _numbers[option] = [.. values];
        return text;
    }
}
