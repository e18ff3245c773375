using System.Runtime.CompilerServices;

namespace Relievo;

/// <summary>
/// What a built-in material is at one point. The height is in metres, and the colour in sRGB, as a painter mixes it.
/// </summary>
internal readonly record struct Paint(float Height, Vector3 Color, float Roughness, float Metalness = 0)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Paint Mix(in Paint a, in Paint b, float t) => new(
        float.Lerp(a.Height, b.Height, t),
        Vector3.Lerp(a.Color, b.Color, t),
        float.Lerp(a.Roughness, b.Roughness, t),
        float.Lerp(a.Metalness, b.Metalness, t));

    /// <summary>The higher of two surfaces. Their looks blend where their heights are within <paramref name="blend"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Paint Highest(in Paint a, in Paint b, float blend) =>
        Mix(a, b, Shaping.Ramp(-blend, blend, b.Height - a.Height)) with { Height = float.MaxNative(a.Height, b.Height) };
}
