using Relievo.Assets;

namespace Relievo.Viewer;

/// <summary>A picture to draw.</summary>
/// <param name="Scene">With its camera, instant, size and settings.</param>
/// <param name="Other">The technique on the right of a split.</param>
internal sealed record FrameRequest(LoadedScene Scene, Technique? Other)
{
    public RenderSettings[] Sides =>
        Other is Technique other ? [Scene.Settings, Scene.Settings with { Technique = other }] : [Scene.Settings];
}

/// <summary>One side of a request, drawn whole so that the split can be dragged without drawing again.</summary>
/// <param name="Settings">As it was drawn: a draft is smaller and has one sample.</param>
/// <param name="Pixels">BGRA, bottom row first, rented from the shared pool. Whoever shows them returns them.</param>
/// <param name="Time">What the device took.</param>
internal sealed record Frame(RenderSettings Settings, byte[] Pixels, TimeSpan Time);

/// <summary>A pixel whose search the user wants to see, on one side of the split.</summary>
internal sealed record ProbePoint(int X, int Y, int Side);
