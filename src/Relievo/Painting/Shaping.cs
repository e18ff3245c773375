using System.Runtime.CompilerServices;

namespace Relievo;

/// <summary>The small curves and distance functions from which the built-in assets are drawn.</summary>
internal static class Shaping
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Saturate(float x) => float.ClampNative(x, 0, 1);

    /// <summary>
    /// Rises smoothly from 0 at <paramref name="from"/> to 1 at <paramref name="to"/>; either may be the larger.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Ramp(float from, float to, float x)
    {
        // Inlined with constant ends, the reciprocal is worked out by the compiler.
        float t = Saturate((x - from) * (1 / (to - from)));
        return t * t * (3 - 2 * t);
    }

    /// <summary>The minimum, rounded where the two are within <paramref name="width"/> of each other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float SmoothMin(float a, float b, float width)
    {
        float overlap = float.MaxNative(width - MathF.Abs(a - b), 0);
        return float.MinNative(a, b) - overlap * overlap * (0.25f / width);
    }

    /// <summary>A quarter circle: 0 with a vertical tangent at 0, and 1 from 1 on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Shoulder(float x)
    {
        float t = Saturate(x);
        return MathF.Sqrt(t * (2 - t));
    }

    /// <summary>How far a point is inside a centred box with rounded corners; negative outside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float InsideBox(Vector2 point, Vector2 halfSize, float radius = 0)
    {
        Vector2 q = Vector2.Abs(point) - halfSize + new Vector2(radius);
        return radius - Vector2.MaxNative(q, Vector2.Zero).Length() - float.MinNative(float.MaxNative(q.X, q.Y), 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float ToSegment(Vector2 point, Vector2 a, Vector2 b) =>
        Vector2.Distance(point, Vector2.Lerp(a, b, Saturate(Vector2.Dot(point - a, b - a) / Vector2.DistanceSquared(a, b))));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Fraction(float x) => x - MathF.Floor(x);

    /// <summary>The shortest of the offsets that are equal on a repeating unit tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector2 Wrapped(Vector2 offset) => offset - Vector2.Round(offset);

    /// <summary>An sRGB colour from its hexadecimal digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3 Rgb(int digits) => new Vector3(digits >> 16, (digits >> 8) & 255, digits & 255) / 255;
}
