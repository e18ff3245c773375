using System.Runtime.CompilerServices;

namespace Relievo.Rendering;

/// <summary>
/// Decides what <see cref="Acceleration.Auto"/> means for each height field. Cones draw faster than the pyramid but must be baked
/// first, so they are taken once there is enough drawing to pay for that.
/// </summary>
/// <param name="isSoftware">
/// Whether the device is a software rasteriser. A GPU draws a frame sooner than any map is baked.
/// </param>
internal sealed class SearchChoice(bool isSoftware)
{
    // Costs, in the samples over which cones win them back on a software rasteriser: starting the baker, each texel that it
    // bakes, and compiling the shaders again when the search changes after the first frame.
    private const double Starting = 1_200_000, EachTexel = 0.6, Recompiling = 16_000_000;

    // For each field, the samples still to be drawn before cones are taken.
    private readonly ConditionalWeakTable<HeightField, StrongBox<double>> _owed = [];
    private RenderSettings _settings = new();

    /// <summary>Counts a frame that is about to be drawn.</summary>
    public void BeginFrame(IEnumerable<SceneObject> objects, RenderSettings settings)
    {
        _settings = settings;
        HeightField[] fields =
            [.. objects.Select(placed => placed.Material).Where(IsSearched).Select(each => each.Height).Distinct()];

        // The fetches view is to show what the picture would cost. Fields get equal shares, since none has been drawn yet.
        int eachPixel = settings.View is ViewKind.Shaded or ViewKind.Fetches ? settings.Samples : 1;
        double samples = (double)settings.Width * settings.Height * eachPixel / fields.Length;
        foreach (HeightField field in fields)
        {
            double baking = Starting + EachTexel * field.Samples.Length;
            bool paysAtOnce = field.StoredCones is not null || (isSoftware && samples >= baking);
            _owed.GetValue(field, _ => new(paysAtOnce ? 0 : samples + baking + Recompiling)).Value -= samples;
        }
    }

    /// <summary>
    /// The search for a material of that frame. A field that has ever been updated keeps the pyramid, which follows it.
    /// </summary>
    public Acceleration For(Material material) =>
        !IsSearched(material) ? Acceleration.Pyramid
        : _settings.Acceleration != Acceleration.Auto ? _settings.Acceleration
        : material.Height.Version == 0 && _owed.TryGetValue(material.Height, out StrongBox<double>? owed) && owed.Value <= 0
            ? Acceleration.Cones
        : Acceleration.Pyramid;

    private bool IsSearched(Material material) => _settings.Technique == Technique.Exact && material.HasRelief;
}
