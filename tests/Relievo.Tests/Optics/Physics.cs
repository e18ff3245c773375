namespace Relievo.Tests;

/// <summary>The laws of optics in terms of angles, as a textbook has them and the shaders do not.</summary>
internal static class Physics
{
    public static float Incidence(Vector3 direction, Vector3 normal) =>
        MathF.Acos(MathF.Min(MathF.Abs(Vector3.Dot(direction, normal)), 1));

    /// <summary>Snell's law, into a medium of this relative index, through a face whose normal is towards the ray.</summary>
    public static Vector3 Refract(Vector3 direction, Vector3 normal, float index)
    {
        (float sine, float cosine) = MathF.SinCos(MathF.Asin(MathF.Sin(Incidence(direction, normal)) / index));
        return sine * Vector3.Normalize(direction - normal * Vector3.Dot(direction, normal)) - cosine * normal;
    }

    /// <summary>Fresnel's sine and tangent laws.</summary>
    public static float Reflectance(float incidence, float index)
    {
        float i = MathF.Max(incidence, 1e-3f), t = MathF.Asin(MathF.Sin(i) / index);
        return (MathF.Pow(MathF.Sin(i - t) / MathF.Sin(i + t), 2) + MathF.Pow(MathF.Tan(i - t) / MathF.Tan(i + t), 2)) / 2;
    }

    /// <summary>Each pixel's ray, and the radiance that the renderer finds along it.</summary>
    public static List<Sight> Look(Scene scene, RenderSettings? settings = null)
    {
        PixelImage<float> image = Stage.Values(scene, ViewKind.Shaded, settings);
        return [.. image.Pixels().Select(pixel =>
        {
            (Vector3 origin, Vector3 direction) =
                scene.Camera.RayThrough(new Vector2(pixel.X + 0.5f, pixel.Y + 0.5f), image.Width, image.Height);
            return new Sight(pixel, origin, direction, image.Vector(pixel));
        })];
    }

    /// <summary>Asserts that many errors were measured, and that this share of them is within the tolerance.</summary>
    public static void AssertWithin(float tolerance, IEnumerable<float> errors, double share = 0.995)
    {
        float[] sorted = [.. errors.Select(error => float.IsNaN(error) ? float.MaxValue : MathF.Abs(error)).Order()];
        Assert.True(sorted.Length > 300, $"Only {sorted.Length} pixels were measured.");
        Assert.InRange(sorted[(int)((sorted.Length - 1) * share)], 0, tolerance);
    }

    public readonly record struct Sight((int X, int Y) Pixel, Vector3 Origin, Vector3 Direction, Vector3 Color)
    {
        public Vector3 On(Vector3 point, Vector3 normal) =>
            Origin + Direction * (Vector3.Dot(point - Origin, normal) / Vector3.Dot(Direction, normal));
    }
}
