namespace Relievo.Benchmarks;

/// <summary>The standard rays and the standard view.</summary>
internal static class Standard
{
    public const float Depth = 0.05f;

    public static RenderSettings Settings { get; } = new() { Width = 1280, Height = 720, Samples = 1, Lod = false };

    public static Scene View(Material material) =>
        new() { Objects = [StandardView.Floor(material, Settings.Width, Settings.Height)], Camera = StandardView.Camera };

    /// <summary>Rays from the field's top to its bottom, of random entry and azimuth, 30° to 80° from the normal.</summary>
    /// <param name="field">The heights.</param>
    /// <param name="count">How many.</param>
    /// <param name="insideTile">Places each ray so that it does not leave the tile, for a peer that cannot repeat it.</param>
    public static ReliefRay[] Rays(HeightField field, int count, bool insideTile = false)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, count).Select(_ =>
        {
            (float sine, float cosine) = float.SinCosPi(2 * random.NextSingle());
            float slant = Depth * float.TanPi(float.Lerp(30, 80, random.NextSingle()) / 180);

            // A hair past the bottom, so that rounding cannot make a ray end above it.
            Vector3 delta = new Vector3(cosine * slant, sine * slant, -1) * (field.Top - field.Bottom + 1e-5f);
            var entry = new Vector2(random.NextSingle(), random.NextSingle());
            if (insideTile)
            {
                Vector2 across = delta.AsVector2(), margin = Vector2.One / new Vector2(field.Width, field.Height);
                entry = Vector2.Lerp(
                    margin + Vector2.Max(-across, default), Vector2.One - margin - Vector2.Max(across, default), entry);
            }

            return new ReliefRay(new Vector3(entry, field.Top), delta);
        })];
    }

    /// <summary>Whether a hit lies more than one texel, measured across the texture, from the true one.</summary>
    public static bool IsWrong(HeightField field, Vector2 uv, ReliefHit truth) =>
        !(((uv - truth.Uv) * new Vector2(field.Width, field.Height)).Length() <= 1);
}
