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

    // The side of the small cube that is integrated.
    private const int SummedSize = 32;
    private const int Texels = 6 * SummedSize * SummedSize;

    // That cube as a structure of arrays, so that SIMD lanes take neighbouring texels.
    private readonly float[] _x = new float[Texels], _y = new float[Texels], _z = new float[Texels];
    private readonly float[] _solidAngle = new float[Texels];
    private readonly float[] _red = new float[Texels], _green = new float[Texels], _blue = new float[Texels];

    public SkyLight(IReadOnlyList<PixelImage<float>> faces)
    {
        // The first blur is narrower than a texel of its level, so halving the size is all that it takes.
        PixelImage<float>[] sharp = [.. faces.Select(face => CubeMap.Resized(face, Size))];
        PixelImage<float>[] halved = [.. sharp.Select(face => CubeMap.Resized(face, Size / 2))];
        StoreTexels([.. halved.Select(face => CubeMap.Resized(face, SummedSize))]);
        ProjectOntoHarmonics();

        List<PixelImage<float>[]> reflections = [sharp, halved];
        for (int level = reflections.Count; level < Levels; level++)
        {
            // The inverse of level = (Levels − 1) r (2 − r).
            float roughness = 1 - MathF.Sqrt(1 - level / (Levels - 1f));
            reflections.Add(CubeMap.FromFunction(Size >> level, direction => Prefilter(direction, roughness * roughness)));
        }

        Reflections = reflections;
    }

    /// <summary>
    /// The cosine-weighted mean radiance round a normal, as factors of 1, x, y, z, xy, yz, zx, x² − y² and 3z² − 1.
    /// </summary>
    public Vector3[] Irradiance { get; } = new Vector3[9];

    /// <summary>Six faces for each level.</summary>
    public IReadOnlyList<PixelImage<float>[]> Reflections { get; }

    private void StoreTexels(PixelImage<float>[] faces)
    {
        for (int i = 0; i < Texels; i++)
        {
            (int face, int inFace) = Math.DivRem(i, SummedSize * SummedSize);
            (int row, int column) = Math.DivRem(inFace, SummedSize);
            Vector3 point = CubeMap.Direction(face, CubeMap.Coordinate(column, SummedSize), CubeMap.Coordinate(row, SummedSize));
            var direction = Vector3.Normalize(point);
            Vector3 radiance = CubeMap.Radiance(faces[face], column, row);
            (_x[i], _y[i], _z[i]) = (direction.X, direction.Y, direction.Z);
            (_red[i], _green[i], _blue[i]) = (radiance.X, radiance.Y, radiance.Z);

            // dω = dA cos θ / r², and on a face at distance 1, cos θ = 1 / r.
            _solidAngle[i] = 4f / (SummedSize * SummedSize) / (point.LengthSquared() * point.Length());
        }
    }

    private void ProjectOntoHarmonics()
    {
        // Each is 4π times the square of a harmonic's constant, times the cosine lobe's factor for its band: 1, 2/3 or 1/4.
        ReadOnlySpan<float> scale = [1, 2, 2, 2, 15 / 4f, 15 / 4f, 15 / 4f, 15 / 16f, 5 / 16f];
        for (int i = 0; i < Texels; i++)
        {
            var n = new Vector3(_x[i], _y[i], _z[i]);
            var radiance = new Vector3(_red[i], _green[i], _blue[i]);
            ReadOnlySpan<float> basis =
                [1, n.X, n.Y, n.Z, n.X * n.Y, n.Y * n.Z, n.Z * n.X, n.X * n.X - n.Y * n.Y, 3 * n.Z * n.Z - 1];
            for (int term = 0; term < basis.Length; term++)
            {
                Irradiance[term] += radiance * (basis[term] * scale[term] * _solidAngle[i] / (4 * MathF.PI));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector3 Prefilter(Vector3 axis, float alpha)
    {
        // Each texel is weighted by GGX's D(h) (n·l). With the eye along the normal:
        //   (n·h)² = (1 + n·l) / 2
        //   D ∝ 1 / ((n·h)² (α² − 1) + 1)² = 1 / (slope (n·l) + slope + 1)², where slope = (α² − 1) / 2
        float slope = (alpha * alpha - 1) / 2;
        var constant = new Vector<float>(1 + slope);
        Vector<float> red = default, green = default, blue = default, total = default;
        for (int i = 0; i < Texels; i += Vector<float>.Count)
        {
            Vector<float> cosine = Load(_x, i) * axis.X + Load(_y, i) * axis.Y + Load(_z, i) * axis.Z;
            Vector<float> denominator = cosine * slope + constant;
            Vector<float> weight =
                Vector.MaxNative(cosine, Vector<float>.Zero) * Load(_solidAngle, i) / (denominator * denominator);
            red += weight * Load(_red, i);
            green += weight * Load(_green, i);
            blue += weight * Load(_blue, i);
            total += weight;
        }

        return new Vector3(Vector.Sum(red), Vector.Sum(green), Vector.Sum(blue)) / Vector.Sum(total);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Load(float[] values, int first) => new(values, first);
}
