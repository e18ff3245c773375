using System.Runtime.CompilerServices;

namespace Relievo.Rendering;

/// <summary>What a search reads to skip empty space.</summary>
internal enum SkipData
{
    None,
    Pyramid,
    Beams,
    Cones,
}

/// <summary>
/// Chooses each height field's skip data. A still field gets what an export would have. Only the pyramid can follow updates by
/// region, so a changing field gets that.
/// </summary>
internal sealed class SearchChoice
{
    private readonly ConditionalWeakTable<HeightField, History> _histories = [];
    private RenderSettings _settings = new();

    /// <summary>Notes which fields have changed since the last frame.</summary>
    public void BeginFrame(IEnumerable<SceneObject> objects, RenderSettings settings, Action<string>? warn)
    {
        _settings = settings;
        foreach (Material material in objects.Select(placed => placed.Material).DistinctBy(material => material.Height))
        {
            History history = _histories.GetValue(material.Height, _ => new History());
            history.StillFrames = history.Version == material.Height.Version ? history.StillFrames + 1 : 0;
            history.Version = material.Height.Version;
            if (settings.Technique == Technique.Cone && For(material) == SkipData.Pyramid && !history.Told)
            {
                history.Told = true;
                warn?.Invoke($"the heights of '{material.Name}' are changing, and cones cannot follow them; "
                    + "drawing it with the exact technique until they rest.");
            }
        }
    }

    /// <summary>The data for a material of that frame.</summary>
    public SkipData For(Material material) => !material.HasRelief ? SkipData.None : _settings switch
    {
        _ when material.Filter == TexelFilter.Nearest => SkipData.None,
        { Technique: Technique.Cone } => IsChanging(material.Height) ? SkipData.Pyramid : SkipData.Cones,
        { Technique: not Technique.Exact } => SkipData.None,
        { Acceleration: Acceleration.Auto } => IsChanging(material.Height) ? SkipData.Pyramid : SkipData.Beams,
        { Acceleration: Acceleration.Cones } => SkipData.Beams,
        _ => SkipData.Pyramid,
    };

    private bool IsChanging(HeightField field) =>
        _histories.TryGetValue(field, out History? history) && history.StillFrames < History.Rest;

    private sealed class History
    {
        /// <summary>A field rests after so many frames without an update. Sooner, a slow animation would be baked at each step.</summary>
        public const int Rest = 60;

        public int Version { get; set; }

        public long StillFrames { get; set; } = Rest;

        public bool Told { get; set; }
    }
}
