namespace Relievo.Rendering;

/// <summary>The ripples: a sum of sines that travel at the speeds of deep water (Tessendorf 2001).</summary>
internal static class Waves
{
    /// <summary>The seconds after which they repeat. Every frequency is rounded to fit, so that animations can loop.</summary>
    public const float Period = 8;

    public const int Count = 16;

    private const float Longest = 1.3f, Shortest = 0.07f, Gravity = 9.81f;

    // Each wave's steepest slope in a light breeze. Together they tilt the surface by about two degrees.
    private const float Slope = 0.012f;

    public static string Defines { get; } = ReliefShaders.Define("WAVE_COUNT", Count);

    /// <summary>Each wave as its wave vector along x and z, its phase, and its amplitude in metres.</summary>
    public static Vector4[] At(float time, float strength) => [.. Enumerable.Range(0, Count).Select(i =>
    {
        Vector4 random = Noise.Random(i, 0, 61);
        float number = MathF.Tau / (Longest * MathF.Pow(Shortest / Longest, (i + 0.7f * random.X) / Count));
        float cycles = MathF.Round(MathF.Sqrt(Gravity * number) * Period / MathF.Tau);

        // Turning each by the golden angle leaves no two alike, so no pattern shows.
        (float sin, float cos) = MathF.SinCos(2.39996f * i + 0.5f * random.Y);
        float phase = MathF.Tau * Shaping.Fraction(random.Z - cycles * Shaping.Fraction(time / Period));
        return new Vector4(number * cos, number * sin, phase, strength * Slope / number);
    })];
}
