namespace Relievo.Tests;

/// <summary>Seeded height fields that are hard on a search, each in its own way.</summary>
internal static class TestFields
{
    public static IReadOnlyList<string> Names { get; } =
        ["noise", "hills 300x173", "spike", "steps", "narrow", "grooves", "black", "white", "1x1", "1x7", "37x1", "2x2", "5x3"];

    public static HeightField Create(string name) => name switch
    {
        "noise" => Noise(128, 128),
        "hills 300x173" => Hills(300, 173),
        "spike" => Of(256, 256, (x, y) => x == 0 && y == 255 ? 65535 : 0),
        "steps" => Of(97, 64, (x, y) => (x / 9 * 7 + y / 5 * 3) % 5 * 16000),
        "narrow" => Noise(65, 130, 32768, 33792),
        "grooves" => Of(64, 64, (x, y) => y % 4 < 2 ? 0 : 65535),
        "black" => Of(16, 16, (_, _) => 0),
        "white" => Of(16, 16, (_, _) => 65535),
        _ => Noise(name.Split('x').Select(int.Parse).First(), name.Split('x').Select(int.Parse).Last()),
    };

    public static HeightField Noise(int width, int height, int low = 0, int high = 65536)
    {
        var random = new Random(width * 1000 + height);
        return Of(width, height, (_, _) => random.Next(low, high));
    }

    public static HeightField Hills(int width, int height) => HeightField.FromFunction(width, height, uv =>
        0.5f + 0.3f * MathF.Sin(3 * MathF.Tau * uv.X) * MathF.Cos(2 * MathF.Tau * uv.Y)
            + 0.1f * MathF.Sin(40 * uv.X + 71 * uv.Y));

    public static HeightField Of(int width, int height, Func<int, int, int> sample) =>
        new(width, height, [.. Enumerable.Range(0, width * height).Select(i => (ushort)sample(i % width, i / width))]);

    public static HeightField InEightBits(HeightField field) =>
        Of(field.Width, field.Height, (x, y) => (field.Samples[y * field.Width + x] >> 8) * 257);

    /// <summary>Overwrites a random rectangle, often one on the border, with heights of a random range.</summary>
    public static void Scribble(HeightField field, Random random)
    {
        (int width, int height) = (random.Next(1, Math.Min(field.Width, 24) + 1), random.Next(1, Math.Min(field.Height, 24) + 1));
        int x = Math.Clamp(random.Next(-20, field.Width + 20), 0, field.Width - width);
        int y = Math.Clamp(random.Next(-20, field.Height + 20), 0, field.Height - height);
        int highest = random.Next(1, 65537);
        field.Update(new TexelRegion(x, y, width, height),
            [.. Enumerable.Range(0, width * height).Select(_ => (ushort)random.Next(highest))]);
    }
}
