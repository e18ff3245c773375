using System.Collections.Immutable;
using System.Globalization;
using System.Text.Json.Nodes;
using static System.FormattableString;

namespace Relievo.Assets;

/// <summary>The kinds of plain value that options and scene files take.</summary>
internal static class Values
{
    /// <summary>Bounds every length and time, so that squares and products of them stay finite.</summary>
    public const float Huge = 1e9f;

    private const string NotZero = """{ "type": "number", "not": { "const": 0 } }""";
    private const string AboveZero = """{ "type": "number", "exclusiveMinimum": 0 }""";

    public static Value<bool> Switch { get; } = new("on|off", "on or off",
        (text, _) => text.ToLowerInvariant() switch { "on" or "true" => true, "off" or "false" => false, _ => null },
        (value, _) => value, """{ "enum": [true, false, "on", "off"] }""");

    public static Value<string> Text { get; } =
        new("NAME", "a name", (text, _) => text, (value, _) => value, """{ "type": "string" }""");

    public static Value<float> Share { get; } = Number("0..1", 0, 1);

    public static Value<Vector3> Point { get; } = Triple("three numbers, X,Y,Z or in a file [X, Y, Z]", _ => true);

    public static Value<Vector3> Direction { get; } = Triple("three numbers that are not all 0", v => v.LengthSquared() > 1e-20f);

    public static Value<Vector3> Scale { get; } = OneOrThree("other than 0", IsFactor, NotZero);

    public static Value<Vector3> Dimensions { get; } = OneOrThree("above 0", value => value >= 1 / Huge, AboveZero);

    public static Value<Vector2> Tiling { get; } = new("U[,V]", "one or two numbers other than 0",
        (text, _) => Numbers(text) is { Length: 1 or 2 } n && n.All(IsFactor) ? new Vector2(n[0], n[^1]) : null,
        (v, _) => v.X == v.Y ? v.X : new JsonArray(v.X, v.Y), OneOrSeveral(2, NotZero));

    public static Value<Vector2> Offset { get; } = new("U,V", "two numbers",
        (text, _) => Numbers(text) is { Length: 2 } n ? new Vector2(n) : null,
        (v, _) => new JsonArray(v.X, v.Y), Several(2, Range(-Huge, Huge)));

    public static Value<ImmutableArray<float>> Slopes { get; } = new("DEGREES[,..]", "one to three angles from 0 to 180",
        (text, _) => Numbers(text) is { Length: <= Blend.MostLayers } n && n.All(angle => angle is >= 0 and <= 180)
            ? ImmutableArray.Create(n)
            : null,
        (angles, _) => angles is [float one] ? one : new JsonArray([.. angles.Select(angle => JsonValue.Create(angle))]),
        Either(OneOrSeveral(2, Range(0, 180)), Several(3, Range(0, 180))));

    public static Value<Vector2> Extent { get; } = new("X,Z", "two numbers above 0",
        (text, _) => Numbers(text) is [> 0, > 0] n ? new Vector2(n) : null,
        (v, _) => new JsonArray(v.X, v.Y), Several(2, AboveZero));

    public static Value<Vector3> Color { get; } = new("R,G,B", "three linear numbers from 0 up, or sRGB as #rrggbb",
        (text, _) => ParseColor(text),
        (v, _) => new JsonArray(v.X, v.Y, v.Z),
        Either(Several(3, Range(0, Huge)), Pattern("^#[0-9a-fA-F]{6}$")));

    public static Value<float> Level { get; } = new("top|0..1", "top or a number from 0 to 1",
        (text, _) => ParseLevel(text),
        (level, _) => level == MaterialEntry.Top ? "top" : level, Either("""{ "const": "top" }""", Range(0, 1)));

    public static Value<Layers> LayerCount { get; } =
        new("MIN-MAX|N|texel", $"MIN-MAX, N or texel, with counts from 1 to {Layers.Limit}",
        (text, _) => Layers.Parse(text), (layers, _) => layers.ToString(),
        Either(Pattern("^(texel|[0-9]+(-[0-9]+)?)$"), Range(1, Layers.Limit, "integer")));

    public static Value<(int Width, int Height)> Size { get; } =
        new("WxH", $"WxH, as in 1280x720, with sides from 1 to {Limits.OutputSide}",
        (text, _) => ParseSize(text),
        (size, _) => $"{size.Width}x{size.Height}",
        Either(Pattern("^[0-9]+x[0-9]+$"), Several(2, Range(1, Limits.OutputSide, "integer"))));

    public static Value<float> Number(string hint, float least, float most = Huge) => new(hint,
        DescribeRange(least, most) + (hint == "M" ? ", in metres" : ""),
        (text, _) => Numbers(text) is [float value] && value >= least && value <= most ? value : null,
        (value, _) => value, Range(least, most));

    public static Value<float> Positive(string hint) => new(hint, "a number above 0",
        (text, _) => Numbers(text) is [>= 1 / Huge and var value] ? value : null,
        (value, _) => value, AboveZero);

    public static Value<int> Count(int least, int most) => new("N", $"a whole number from {least} to {most}",
        (text, _) => Whole(text, least, most), (value, _) => value, Range(least, most, "integer"));

    public static Value<T> Choice<T>(Func<T, string>? name = null)
        where T : struct, Enum
    {
        name ??= Names.Of;
        Dictionary<string, T> choices = Enum.GetValues<T>().ToDictionary(name, StringComparer.OrdinalIgnoreCase);
        return new(string.Join('|', choices.Keys), $"one of {string.Join(", ", choices.Keys)}",
            (text, _) => choices.TryGetValue(text, out T value) ? value : null, (value, _) => name(value),
            $$"""{ "enum": {{Quoted(choices.Keys)}} }""")
        { Words = choices.Keys };
    }

    /// <summary>The word of engines and modelling tools, which C# keeps for itself.</summary>
    public static string NameOf(MappingSpace space) => space == MappingSpace.Mesh ? "object" : Names.Of(space);

    public static string Quoted(IEnumerable<string> words) =>
        new JsonArray([.. words.Select(word => JsonValue.Create(word))]).ToJsonString();

    private static Value<Vector3> Triple(string expected, Func<Vector3, bool> allowed) => new("X,Y,Z", expected,
        (text, _) => Numbers(text) is { Length: 3 } n && allowed(new Vector3(n)) ? new Vector3(n) : null,
        (v, _) => new JsonArray(v.X, v.Y, v.Z), Several(3, Range(-Huge, Huge)));

    private static Value<Vector3> OneOrThree(string which, Func<float, bool> allowed, string schema) => new(
        "X[,Y,Z]", $"one or three numbers {which}",
        (text, _) => Numbers(text) is { Length: 1 or 3 } n && n.All(allowed) ? new Vector3(n[0], n[n.Length / 2], n[^1]) : null,
        (v, _) => v == new Vector3(v.X) ? v.X : new JsonArray(v.X, v.Y, v.Z), OneOrSeveral(3, schema));

    private static string DescribeRange(float least, float most) => (least, most) switch
    {
        (_, < Huge) => Invariant($"a number from {least} to {most}"),
        ( > -Huge, _) => Invariant($"a number from {least} up"),
        _ => "a number",
    };

    private static Vector3? ParseColor(string text)
    {
        bool isHex = text.Length == "#rrggbb".Length && text[0] == '#';
        if (isHex && int.TryParse(text[1..], NumberStyles.AllowHexSpecifier, null, out int rgb))
        {
            float Channel(int shift) => Srgb.ToLinear(((rgb >> shift) & 255) / 255f);
            return new Vector3(Channel(16), Channel(8), Channel(0));
        }

        return Numbers(text) is [>= 0, >= 0, >= 0] linear ? new Vector3(linear) : null;
    }

    private static float? ParseLevel(string text)
    {
        if (text.Equals("top", StringComparison.OrdinalIgnoreCase))
        {
            return MaterialEntry.Top;
        }

        return Numbers(text) is [float level] && level is >= 0 and <= 1 ? level : null;
    }

    private static (int Width, int Height)? ParseSize(string text)
    {
        int?[] sides = Array.ConvertAll(text.Split('x', 'X', '×', ','), side => Whole(side, 1, Limits.OutputSide));
        return sides is [int width, int height] ? (width, height) : null;
    }

    private static bool IsFactor(float value) => MathF.Abs(value) >= 1 / Huge;

    private static float[]? Numbers(string text)
    {
        float[] numbers = Array.ConvertAll(text.Replace('−', '-').Split(','),
            word => float.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out float value) ? value : float.NaN);
        return Array.TrueForAll(numbers, value => MathF.Abs(value) <= Huge) ? numbers : null;
    }

    // JSON has one kind of number, so 4.0 and 1e6 are whole.
    private static int? Whole(string text, int least, int most) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsInteger(value) && value >= least && value <= most ? (int)value : null;

    private static string Range(float least, float most, string type = "number")
    {
        string minimum = least > -Huge ? Invariant($", \"minimum\": {least}") : "";
        string maximum = most < Huge ? Invariant($", \"maximum\": {most}") : "";
        return $$"""{ "type": "{{type}}"{{minimum}}{{maximum}} }""";
    }

    private static string Several(int count, string item) =>
        $$"""{ "type": "array", "minItems": {{count}}, "maxItems": {{count}}, "items": {{item}} }""";

    private static string OneOrSeveral(int count, string item) => Either(item, Several(count, item));

    private static string Either(string one, string other) => $$"""{ "anyOf": [{{one}}, {{other}}] }""";

    private static string Pattern(string pattern) => $$"""{ "type": "string", "pattern": "{{pattern}}" }""";
}
