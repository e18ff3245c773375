namespace Relievo.Rendering;

/// <summary>The ripples: a sum of sines that travel at the speeds of deep water (Tessendorf 2001).</summary>
internal static class Waves
{
    /// <summary>The seconds after which they repeat. Every frequency is rounded to fit, so that animations can loop.</summary>
    public const float Period = 8;

    public const int Count = 16;

    // Wavelengths, in metres.
    private const float Longest = 1.3f, Shortest = 0.07f;

    private const float Gravity = 9.81f, GoldenAngle = 2.39996f;

    // Each wave's steepest slope in a light breeze. Together they tilt the surface by about two degrees.
    private const float Slope = 0.012f;

    public static string Defines { get; } = ReliefShaders.Define("WAVE_COUNT", Count);

    /// <summary>Each wave as its wave vector along x and z, its phase, and its amplitude in metres.</summary>
    public static Vector4[] At(float time, float strength) =>
        [.. Enumerable.Range(0, Count).Select(i => Wave(i, time, strength))];

    private static Vector4 Wave(int index, float time, float strength)
    {
        Vector4 random = Noise.Random(index, 0, 61);
        float wavelength = Longest * MathF.Pow(Shortest / Longest, (index + 0.7f * random.X) / Count);
        float wavenumber = MathF.Tau / wavelength;

        // In deep water, ω = sqrt(g k).
        float cyclesPerPeriod = MathF.Round(MathF.Sqrt(Gravity * wavenumber) * Period / MathF.Tau);
        float phase = MathF.Tau * Shaping.Fraction(random.Z - cyclesPerPeriod * Shaping.Fraction(time / Period));

        // Turning each by the golden angle leaves no two directions alike, so no pattern shows.
        (float sin, float cos) = MathF.SinCos(GoldenAngle * index + 0.5f * random.Y);
        return new Vector4(wavenumber * cos, wavenumber * sin, phase, strength * Slope / wavenumber);
    }
}
