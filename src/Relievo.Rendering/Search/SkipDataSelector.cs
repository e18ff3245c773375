using System.Runtime.CompilerServices;

namespace Relievo.Rendering;

/// <summary>
/// Chooses each height field's skip data. A still field gets what an export would have. Only the pyramid can follow updates by
/// region, so a changing field gets that.
/// </summary>
internal sealed class SkipDataSelector
{
    // A field counts as still after so many frames without an update. With fewer, a slow animation would be baked at each step.
    private const int FramesUntilStill = 60;

    private readonly ConditionalWeakTable<HeightField, History> _histories = [];
    private RenderSettings _settings = new();

    /// <summary>Notes which fields have changed since the last frame.</summary>
    public void BeginFrame(IEnumerable<SceneObject> objects, RenderSettings settings, Action<string>? warn)
    {
        _settings = settings;
        foreach (Material material in objects.Select(placed => placed.Material).DistinctBy(material => material.Height))
        {
            History history = _histories.GetValue(material.Height, _ => new History());
            history.FramesSinceUpdate = history.Version == material.Height.Version ? history.FramesSinceUpdate + 1 : 0;
            history.Version = material.Height.Version;
            if (settings.Technique == Technique.Cone && For(material) == SkipData.Pyramid && !history.HasWarned)
            {
                history.HasWarned = true;
                warn?.Invoke($"the heights of '{material.Name}' are changing, and cones cannot follow them; "
                    + "drawing it with the exact technique until they rest.");
            }
        }
    }

    /// <summary>The data for a material of that frame.</summary>
    public SkipData For(Material material)
    {
        // Square texels are searched box by box, which skips nothing.
        if (!material.HasRelief || material.Filter == TexelFilter.Nearest)
        {
            return SkipData.None;
        }

        SkipData skip = ReliefShaders.StaticSkipData(_settings);
        bool mayFallBack = skip == SkipData.Cones || (skip == SkipData.Beams && _settings.Acceleration == Acceleration.Auto);
        return mayFallBack && IsChanging(material.Height) ? SkipData.Pyramid : skip;
    }

    private bool IsChanging(HeightField field) =>
        _histories.TryGetValue(field, out History? history) && history.FramesSinceUpdate < FramesUntilStill;

    private sealed class History
    {
        public int Version { get; set; }

        public long FramesSinceUpdate { get; set; } = FramesUntilStill;

        public bool HasWarned { get; set; }
    }
}
