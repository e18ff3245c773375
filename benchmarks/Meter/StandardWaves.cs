namespace Relievo.Benchmarks;

/// <summary>
/// Tiles of 8×4 pixels from the standard view. Each stands at its own place on the floor and has its own heading, so that no
/// figure depends on where one camera happens to look.
/// </summary>
internal static class StandardWaves
{
    private const int Count = 2048, TileWidth = 8, TileHeight = 4;

    // The root of x⁶ = x + 1. Multiples of its inverse powers fill five dimensions evenly (a Kronecker sequence), so a mean
    // settles with far fewer tiles than random numbers would need.
    private const double Generator = 1.1347241384015194;

    public static Fragment[] Fragments { get; } = [.. Enumerable.Range(1, Count).SelectMany(Tile)];

    private static IEnumerable<Fragment> Tile(int index)
    {
        float Uniform(int dimension) => (float)((0.5 + index * Math.Pow(Generator, -dimension)) % 1);

        (int width, int height) = (Standard.Settings.Width, Standard.Settings.Height);
        var corner = new Vector2(
            TileWidth * float.Floor(Uniform(2) * width / TileWidth), TileHeight * float.Floor(Uniform(1) * height / TileHeight));
        var heading = Matrix4x4.CreateRotationY(float.Tau * Uniform(3));
        var place = new Vector2(Uniform(4), Uniform(5));
        for (int lane = 0; lane < Wave.Lanes; lane++)
        {
            // Four lanes make a 2×2 quad, and four quads a row.
            (int quad, int inQuad) = int.DivRem(lane, 4);
            var pixel = new Vector2(2 * (quad % 4) + inQuad % 2 + 0.5f, 2 * (quad / 4) + inQuad / 2 + 0.5f);
            (Vector3 eye, Vector3 direction) = StandardView.Camera.RayThrough(corner + pixel, width, height);
            Vector3 position = Vector3.Transform(direction * (eye.Y / -direction.Y), heading);
            yield return new Fragment(position, Vector3.UnitY, place + new Vector2(position.X, position.Z));
        }
    }
}
