using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Relievo;

/// <summary>
/// Noise that repeats over the unit square. Each call fills four SIMD lanes, which is what makes it affordable.
/// </summary>
internal static class Noise
{
    /// <summary>
    /// Four octaves of gradient noise (Perlin 2002), each within about ±1. The first has <paramref name="columns"/> by
    /// <paramref name="rows"/> cells, both powers of two.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector4 Octaves(Vector2 uv, int columns, int rows, int seed)
    {
        // The shifts keep the octaves' lattices, where the noise is zero, from lining up.
        Vector128<int> octave = Vector128.Create(1, 2, 4, 8), across = octave * columns, down = octave * rows;
        Vector128<float> x = Vector128.ConvertToSingle(across) * uv.X + Vector128.Create(0.13f, 0.71f, 0.37f, 0.59f);
        Vector128<float> y = Vector128.ConvertToSingle(down) * uv.Y + Vector128.Create(0.83f, 0.29f, 0.61f, 0.07f);
        (Vector128<int> left, Vector128<int> right, x) = Lattice(x, across);
        (Vector128<int> top, Vector128<int> bottom, y) = Lattice(y, down);
        Vector128<int> salt = octave + Vector128.Create(seed * 16);
        Vector128<float> one = Vector128<float>.One, blend = Fade(x);
        Vector128<float> upper =
            Vector128.Lerp(Slope(Hash(left, top, salt), x, y), Slope(Hash(right, top, salt), x - one, y), blend);
        Vector128<float> lower = Vector128.Lerp(
            Slope(Hash(left, bottom, salt), x, y - one), Slope(Hash(right, bottom, salt), x - one, y - one), blend);
        return (Vector128.Lerp(upper, lower, Fade(y)) * 1.8f).AsVector4();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector4 Octaves(Vector2 uv, int cells, int seed) => Octaves(uv, cells, cells, seed);

    /// <summary>Sums octaves, each with <paramref name="gain"/> times the weight of the one before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Sum(this Vector4 octaves, float gain = 0.5f) =>
        octaves.X + gain * (octaves.Y + gain * (octaves.Z + gain * octaves.W));

    /// <summary>
    /// Scattered discs, one for each of <paramref name="cells"/>² cells (a power of two), of which <paramref name="share"/> are
    /// kept. Gives the height of the highest hemisphere over the point, 0 to 1, and a random number that belongs to it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (float Height, float Id) Grains(Vector2 uv, int cells, float share, int seed)
    {
        Vector2 p = uv * cells, corner = new(MathF.Floor(p.X), MathF.Floor(p.Y));
        Vector128<int> dx = Vector128.Create(0, 1, 0, 1), dy = Vector128.Create(0, 0, 1, 1), mask = Vector128.Create(cells - 1);
        Vector128<int> hash = Hash(
            (dx + Vector128.Create((int)corner.X)) & mask, (dy + Vector128.Create((int)corner.Y)) & mask, Vector128.Create(seed));

        // A disc's radius and its distance from its lattice point add up to under one cell, so four points are enough.
        Vector128<float> size = Byte(hash, 16), radius = size * size * 0.35f + Vector128.Create(0.25f), id = Byte(hash, 24);
        Vector128<float> half = Vector128.Create(0.5f);
        Vector128<float> x = Vector128.ConvertToSingle(dx) + (Byte(hash, 0) - half) * 0.78f - Vector128.Create(p.X - corner.X);
        Vector128<float> y = Vector128.ConvertToSingle(dy) + (Byte(hash, 8) - half) * 0.78f - Vector128.Create(p.Y - corner.Y);
        Vector128<float> squared = (radius * radius - x * x - y * y) & Vector128.LessThan(id, Vector128.Create(share));
        Vector128<float> best = Vector128.MaxNative(squared, Vector128.Shuffle(squared, Vector128.Create(1, 0, 3, 2)));
        best = Vector128.MaxNative(best, Vector128.Shuffle(best, Vector128.Create(2, 3, 0, 1)));
        id &= Vector128.Equals(squared, best) & Vector128.GreaterThan(best, Vector128<float>.Zero);
        return (MathF.Sqrt(float.MaxNative(best[0], 0)) / 0.6f, Vector128.Sum(id) / share);
    }

    /// <summary>Four random numbers, 0 to 1, that belong to a pair of integers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector4 Random(int x, int y, int seed)
    {
        Vector128<int> hash = Hash(Vector128.Create(x), Vector128.Create(y), Vector128.Create(seed * 4) + Vector128<int>.Indices);
        return (Vector128.ConvertToSingle(hash >>> 8) / (1 << 24)).AsVector4();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector128<int> Low, Vector128<int> High, Vector128<float> Within) Lattice(
        Vector128<float> x, Vector128<int> period)
    {
        Vector128<float> floor = Vector128.Floor(x);
        Vector128<int> cell = Vector128.ConvertToInt32Native(floor), mask = period - Vector128<int>.One;
        return (cell & mask, (cell + Vector128<int>.One) & mask, x - floor);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Hash(Vector128<int> x, Vector128<int> y, Vector128<int> salt)
    {
        Vector128<int> hash = x * 0x2C1B3C6D + y * 0x297A2D39 + salt * 0x632BE5AB;
        hash = (hash ^ (hash >>> 15)) * 0x7FEB352D;
        hash = (hash ^ (hash >>> 13)) * 0x46CA68B3;
        return hash ^ (hash >>> 16);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Byte(Vector128<int> hash, int shift) =>
        Vector128.ConvertToSingle((hash >>> shift) & Vector128.Create(255)) * (1 / 256f);

    // The two halves of the hash, as signed numbers, are the gradient.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Slope(Vector128<int> hash, Vector128<float> x, Vector128<float> y) =>
        (Vector128.ConvertToSingle(hash) * x + Vector128.ConvertToSingle(hash << 16) * y) * (1f / int.MaxValue);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Fade(Vector128<float> t) =>
        t * t * t * (t * (t * 6 - Vector128.Create(15f)) + Vector128.Create(10f));
}
