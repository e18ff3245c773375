using System.Runtime.CompilerServices;

namespace Relievo;

/// <summary>
/// A sky prepared for lighting: spherical harmonics for diffuse light (Ramamoorthi and Hanrahan 2001) and a chain of GGX-blurred
/// cube maps for reflections (Karis 2013). Both sum over every texel of a small cube, so a bright sun leaves no speckle.
/// </summary>
internal sealed class SkyLight
{
    /// <summary>The size of the sharpest reflection.</summary>
    public const int Size = 128;

    /// <summary>The number of reflections. Roughness r is at level (Levels − 1) r (2 − r), as sky.glsl reads it.</summary>
    public const int Levels = 6;

    private const int SummedSize = 32, Texels = 6 * SummedSize * SummedSize;

    // The summed cube, a column for each quantity so that SIMD lanes take neighbouring texels.
    private readonly float[] _x = new float[Texels], _y = new float[Texels], _z = new float[Texels];
    private readonly float[] _solidAngle = new float[Texels];
    private readonly float[] _red = new float[Texels], _green = new float[Texels], _blue = new float[Texels];

    public SkyLight(IReadOnlyList<PixelImage<float>> faces)
    {
        // The first blur is narrower than a texel of its level, so halving the size is all that it takes.
        PixelImage<float>[] sharp = [.. faces.Select(face => CubeMap.Resized(face, Size))];
        PixelImage<float>[] halved = [.. sharp.Select(face => CubeMap.Resized(face, Size / 2))];
        Gather([.. halved.Select(face => CubeMap.Resized(face, SummedSize))]);
        Reflections = [sharp, halved, .. Enumerable.Range(2, Levels - 2).Select(level =>
        {
            float roughness = 1 - MathF.Sqrt(1 - level / (Levels - 1f));
            return CubeMap.FromFunction(Size >> level, direction => Blur(direction, roughness * roughness));
        })];
    }

    /// <summary>
    /// The cosine-weighted mean radiance round a normal, as factors of 1, x, y, z, xy, yz, zx, x² − y² and 3z² − 1.
    /// </summary>
    public Vector3[] Irradiance { get; } = new Vector3[9];

    /// <summary>Six faces for each level.</summary>
    public IReadOnlyList<PixelImage<float>[]> Reflections { get; }

    private void Gather(PixelImage<float>[] faces)
    {
        // Each is the square of a harmonic's constant, times the cosine lobe's share of that band: 1, 2/3 and 1/4.
        ReadOnlySpan<float> scale = [1, 2, 2, 2, 15 / 4f, 15 / 4f, 15 / 4f, 15 / 16f, 5 / 16f];
        for (int i = 0; i < Texels; i++)
        {
            (int face, int column, int row) = (i / (SummedSize * SummedSize), i % SummedSize, i / SummedSize % SummedSize);
            Vector3 point = CubeMap.Direction(face, CubeMap.Coordinate(column, SummedSize), CubeMap.Coordinate(row, SummedSize));
            Vector3 n = Vector3.Normalize(point), radiance = CubeMap.Radiance(faces[face], column, row);
            _solidAngle[i] = 4f / (SummedSize * SummedSize) / (point.LengthSquared() * point.Length());
            (_x[i], _y[i], _z[i], _red[i], _green[i], _blue[i]) = (n.X, n.Y, n.Z, radiance.X, radiance.Y, radiance.Z);

            ReadOnlySpan<float> basis =
                [1, n.X, n.Y, n.Z, n.X * n.Y, n.Y * n.Z, n.Z * n.X, n.X * n.X - n.Y * n.Y, 3 * n.Z * n.Z - 1];
            for (int term = 0; term < basis.Length; term++)
            {
                Irradiance[term] += radiance * (basis[term] * scale[term] * _solidAngle[i] / (4 * MathF.PI));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector3 Blur(Vector3 axis, float alpha)
    {
        // With the eye along the normal, (n·h)² = (1 + n·l) / 2, which makes GGX's denominator linear in n·l.
        float slope = (alpha * alpha - 1) / 2;
        Vector<float> red = default, green = default, blue = default, total = default, constant = new(1 + slope);
        for (int i = 0; i < Texels; i += Vector<float>.Count)
        {
            Vector<float> cosine = Lanes(_x, i) * axis.X + Lanes(_y, i) * axis.Y + Lanes(_z, i) * axis.Z;
            Vector<float> denominator = cosine * slope + constant;
            Vector<float> weight =
                Vector.MaxNative(cosine, Vector<float>.Zero) * Lanes(_solidAngle, i) / (denominator * denominator);
            red += weight * Lanes(_red, i);
            green += weight * Lanes(_green, i);
            blue += weight * Lanes(_blue, i);
            total += weight;
        }

        return new Vector3(Vector.Sum(red), Vector.Sum(green), Vector.Sum(blue)) / Vector.Sum(total);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Lanes(float[] column, int first) => new(column, first);
}
