using Relievo.Rendering;

namespace Relievo.Tests;

/// <summary>Comparisons that several tests look at, each made once.</summary>
internal static class Compared
{
    public const double Limit = 2;

    private static readonly Lazy<Comparison> OfFloor = new(() =>
    {
        var scene = new Scene { Objects = [StandardView.Floor(Hills, 160, 90)], Camera = StandardView.Camera };
        return Stage.Run(renderer => new Comparer(renderer).Run(scene, Settings, Limit));
    });

    public static Material Hills => TestMaterials.Hills with { Depth = 0.1f };

    public static RenderSettings Settings => Stage.Plain with { Width = 160, Height = 90, Shadows = ShadowMode.Off };

    /// <summary>Hills in the standard view.</summary>
    public static Comparison Floor => OfFloor.Value;

    public static Measurement Row(this Comparison comparison, string label) =>
        comparison.Techniques.Single(row => row.Label == label);
}
