namespace Relievo.Benchmarks;

/// <summary>Waves of the standard view: tiles of 8×4 pixels, spread evenly over the picture.</summary>
internal static class StandardWaves
{
    // The root of x⁶ = x + 1. Multiples of its inverse powers fill five dimensions evenly (a Kronecker sequence), so a mean
    // settles with far fewer tiles than random numbers would need.
    private const double Generator = 1.1347241384015194;

    /// <summary>
    /// Each of these tiles stands at its own place on the floor and has its own heading, so that no figure depends on where one
    /// camera happens to look.
    /// </summary>
    public static Fragment[] Fragments { get; } = [.. Corners(Standard.Settings, 2048).SelectMany((corner, i) =>
        Tile(Standard.Settings, corner, float.Tau * Uniform(i, 3), new Vector2(Uniform(i, 4), Uniform(i, 5))))];

    /// <summary>The top left pixels of so many tiles of a picture.</summary>
    public static (int X, int Y)[] Corners(RenderSettings picture, int count) => [.. Enumerable.Range(0, count).Select(i => (
        (int)(Uniform(i, 2) * (picture.Width / WaveFetches.TileWidth)) * WaveFetches.TileWidth,
        (int)(Uniform(i, 1) * (picture.Height / WaveFetches.TileHeight)) * WaveFetches.TileHeight))];

    /// <summary>A tile as the renderer draws it on <see cref="StandardView.Floor"/>.</summary>
    public static IEnumerable<Fragment> Tile(RenderSettings picture, (int X, int Y) corner) =>
        Tile(picture, corner, heading: 0, underEye: new Vector2(0.5f));

    private static float Uniform(int index, int dimension) => (float)((0.5 + (index + 1) * Math.Pow(Generator, -dimension)) % 1);

    private static IEnumerable<Fragment> Tile(RenderSettings picture, (int X, int Y) corner, float heading, Vector2 underEye)
    {
        var turn = Matrix4x4.CreateRotationY(heading);
        for (int lane = 0; lane < Wave.Lanes; lane++)
        {
            // Four lanes make a 2×2 quad, and four quads a row.
            (int quad, int inQuad) = int.DivRem(lane, 4);
            var pixel = new Vector2(corner.X + 2 * (quad % 4) + inQuad % 2 + 0.5f, corner.Y + 2 * (quad / 4) + inQuad / 2 + 0.5f);
            (Vector3 eye, Vector3 direction) = StandardView.Camera.RayThrough(pixel, picture.Width, picture.Height);
            Vector3 position = Vector3.Transform(direction * (eye.Y / -direction.Y), turn);
            yield return new Fragment(position, Vector3.UnitY, underEye + new Vector2(position.X, position.Z));
        }
    }
}
