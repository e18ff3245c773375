namespace Relievo.Assets;

/// <summary>An MTL statement that names a map: options, then a file name that may hold spaces.</summary>
internal sealed class MapStatement
{
    private static readonly Dictionary<string, int> MostValues = new()
    {
        ["-o"] = 3,
        ["-s"] = 3,
        ["-t"] = 3,
        ["-mm"] = 2,
        ["-bm"] = 1,
        ["-boost"] = 1,
        ["-texres"] = 1,
    };

    private static readonly string[] TakeOneWord = ["-clamp", "-imfchan", "-blendu", "-blendv", "-cc", "-type", "-colorspace"];

    private readonly Dictionary<string, float[]> _numbers = [];
    private readonly Dictionary<string, string> _words = [];

    public MapStatement(Statement statement)
    {
        string rest = statement.Rest;
        while (Statement.FirstWord(rest) is (string option, string after)
            && (MostValues.ContainsKey(option) || TakeOneWord.Contains(option)))
        {
            rest = after;
            if (!MostValues.TryGetValue(option, out int most))
            {
                (_words[option], rest) = Statement.FirstWord(rest);
                continue;
            }

            List<float> values = [];
            while (values.Count < most && Statement.FirstWord(rest) is (string word, string more)
                && Statement.ToNumber(word) is float value)
            {
                values.Add(value);
                rest = more;
            }

            _numbers[option] = [.. values];
        }

        (Statement, File) = (statement, rest.Trim('"'));
    }

    public Statement Statement { get; }

    public string File { get; }

    public bool Clamps => _words.GetValueOrDefault("-clamp") == "on";

    /// <summary>Whether it is a sphere or cube map of the surroundings, which is what the format means by refl.</summary>
    public bool IsEnvironment => _words.ContainsKey("-type");

    /// <summary>Red, green, blue or matte as 0 to 3; null for luminance.</summary>
    public int? Channel => _words.GetValueOrDefault("-imfchan") is [char letter] && "rgbm".IndexOf(letter) is int index and >= 0
        ? index : null;

    /// <summary>The scale and offset, which the file gives with v running up the image.</summary>
    public UvMapping Mapping
    {
        get
        {
            Vector2 scale = new(Option("-s", 0) ?? 1, Option("-s", 1) ?? 1),
            offset = new(Option("-o", 0) ?? 0, Option("-o", 1) ?? 0);
            return new UvMapping(0, new Matrix3x2(scale.X, 0, 0, scale.Y, offset.X, 1 - scale.Y - offset.Y));
        }
    }

    public float? Option(string name, int index) =>
        _numbers.TryGetValue(name, out float[]? values) && index < values.Length ? values[index] : null;
}
