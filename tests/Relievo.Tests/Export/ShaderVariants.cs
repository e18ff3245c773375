namespace Relievo.Tests;

/// <summary>Choices of the library's options, as the <c>#define</c> lines that a user would write.</summary>
internal static class ShaderVariants
{
    /// <summary>
    /// For each technique, enough variants to give every other option each of its values. The techniques that search, where the
    /// options meet, get every pair of values too.
    /// </summary>
    public static IEnumerable<(Technique Technique, string Defines)> All =>
        from technique in Enum.GetValues<Technique>()
        where technique != Technique.Displaced
        from row in Enumerable.Range(0, technique is Technique.Exact or Technique.Cone or Technique.Occlusion ? 9 : 3)
        select (technique, Defines(technique, row));

    // The rows of an orthogonal array: any two of its columns hold every pair of 0, 1 and 2.
    private static string Defines(Technique technique, int row)
    {
        (int a, int b) = (row % 3, row / 3);
        var settings =
            new RenderSettings { Technique = technique, Shadows = (ShadowMode)((a + b) % 3), Lod = (a + 2 * b) % 3 != 0 };
        return ReliefShaders.Defines(settings, (EdgeMode)a, row % 4 == 1 ? TexelFilter.Nearest : TexelFilter.Linear)
            + ReliefShaders.Define(ShaderLibrary.Gather, b != 1);
    }
}
