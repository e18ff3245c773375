namespace Relievo.Viewer;

/// <summary>What the window shows that a scene file has no place for.</summary>
internal sealed class ViewState
{
    /// <summary>The technique on the right of the split, if there is one.</summary>
    public Technique? Other { get; set; }

    /// <summary>The share of the picture's width that is left of the split.</summary>
    public float Divider { get; set; } = 0.5f;

    /// <summary>The probed pixel, as shares of the picture's width and height.</summary>
    public Vector2? Probe { get; set; }

    public bool IsPlaying { get; set; }

    public bool ShowsPanel { get; set; } = true;

    public bool ShowsHelp { get; set; }

    public ProbePoint? ProbeIn(RenderSettings settings) => Probe is Vector2 at
        ? new((int)(at.X * settings.Width), (int)(at.Y * settings.Height), Other is not null && at.X >= Divider ? 1 : 0)
        : null;
}
