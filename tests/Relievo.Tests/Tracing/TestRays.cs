namespace Relievo.Tests;

/// <summary>Seeded rays of every kind that a search must get right.</summary>
internal static class TestRays
{
    private const float Depth = 0.05f;

    /// <summary>Rays that no search can be right about, and that each must survive.</summary>
    public static ReliefRay[] Hostile { get; } =
    [
        .. from value in new[] { float.NaN, float.PositiveInfinity, float.NegativeInfinity, 3e38f, -1e29f, 1e8f, -1e6f, 1e-42f }
           from slot in Enumerable.Range(0, 6)
           from rise in new[] { -1f, 0f, 1e-9f }
           select new ReliefRay(
               new Vector3(slot == 0 ? value : 0.3f, slot == 1 ? value : 0.01f, slot == 2 ? value : 0.9f),
               new Vector3(slot == 3 ? value : 0.1f, slot == 4 ? value : 0, slot == 5 ? value : rise)),
    ];

    public static ReliefRay[] Mixed(HeightField field, int count, int seed = 1)
    {
        var random = new Random(seed);
        var size = new Vector2(field.Width, field.Height);
        return [.. Enumerable.Range(0, count).Select(i => (i % 12) switch
        {
            0 => new ReliefRay(Point(), Vector2.Zero),
            1 => new ReliefRay(Point(), Compass() * Slant(0, 89)),
            2 => new ReliefRay(Corner(), Compass() / size * MathF.Round(Slant(30, 89) * size.X)),
            3 => new ReliefRay(Point(), Azimuth() * Slant(89, 89)),
            4 => new ReliefRay((Point() - new Vector2(0.5f)) * 0.05f, Azimuth() * Slant(0, 85)),
            5 => new ReliefRay((Point() - new Vector2(0.5f)) * 200, Azimuth() * Slant(0, 85)),
            6 => new ReliefRay(Inside(), new Vector3(Azimuth() * Slant(0, 88), 1)),
            7 => new ReliefRay(Inside(), new Vector3(Azimuth() * Next(0, 2), 0)),
            8 => new ReliefRay(Inside(), new Vector3(Azimuth() * Next(0, 3) / size, Next(-0.1f, 0.1f))),
            9 => ReliefRay.Between(
                new Vector3(Point() * 3 - Vector2.One, Next(-0.2f, 2)), new Vector3(Point(), Next(-0.2f, 1.2f))),
            _ => new ReliefRay(Point(), Azimuth() * Slant(30, 80)),
        })];

        float Next(float low, float high) => float.Lerp(low, high, random.NextSingle());
        float Slant(float least, float most) => Depth * MathF.Tan(float.DegreesToRadians(Next(least, most)));
        Vector2 Point() => new(Next(0, 1), Next(0, 1));
        Vector3 Inside() => new(Point(), Next(field.Bottom - 0.01f, field.Top + 0.01f));
        Vector2 Corner() => new Vector2(random.Next(field.Width) + 0.5f, random.Next(field.Height) + 0.5f) / size;
        Vector2 Compass() => new(random.Next(-1, 2), random.Next(-1, 2));
        Vector2 Azimuth() => Vector2.Transform(Vector2.UnitX, Matrix3x2.CreateRotation(Next(0, MathF.Tau)));
    }

    /// <summary>Random entry and azimuth, 30° to 80° from the normal.</summary>
    public static ReliefRay Standard(Random random)
    {
        (float sine, float cosine) = float.SinCosPi(2 * random.NextSingle());
        float slant = Depth * float.TanPi(float.Lerp(30, 80, random.NextSingle()) / 180);
        return new ReliefRay(new Vector2(random.NextSingle(), random.NextSingle()), new Vector2(cosine, sine) * slant);
    }

    /// <summary>Whether two answers differ in finding a hit, or by more than a texel across the texture.</summary>
    public static bool Disagree(HeightField field, ReliefHit a, ReliefHit b) =>
        a.Found != b.Found || (a.Found && !(((a.Uv - b.Uv) * new Vector2(field.Width, field.Height)).Length() <= 1));
}
