namespace Relievo.Rendering;

/// <summary>The error view: each hit's distance from the truth in texels, in red, with alpha 1 where there is one.</summary>
internal static class HitErrors
{
    // Stands for the distance where only one of the two sees the object at all.
    public const float WrongCoverage = 1000;

    public static PixelImage<float> AgainstTracer(PixelRays rays, int width, int height) =>
        Measure(width, height, (x, y) => rays[x, y]?.Error());

    public static PixelImage<float> AgainstGeometry(PixelRays rays, PixelImage<float> positions, PixelImage<float> truth) =>
        Measure(truth.Width, truth.Height, (x, y) => (rays[x, y], float.IsNaN(truth[x, y][0])) switch
        {
            (null, true) => null,
            ({ } ray, false) => Vector3.Distance(new Vector3(positions[x, y]), new Vector3(truth[x, y])) * ray.TexelsPerMetre,
            _ => WrongCoverage,
        });

    private static PixelImage<float> Measure(int width, int height, Func<int, int, float?> errorAt)
    {
        var errors = new PixelImage<float>(width, height, 4);
        Parallel.For(0, height, y =>
        {
            for (int x = 0; x < width; x++)
            {
                if (errorAt(x, y) is float error)
                {
                    new Vector4(error, error, error, 1).CopyTo(errors[x, y]);
                }
            }
        });
        return errors;
    }
}
