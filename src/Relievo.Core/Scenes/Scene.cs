namespace Relievo;

/// <summary>Everything to draw at one instant. The world is right-handed, y up, in metres.</summary>
public sealed record Scene
{
    /// <summary>The surfaces.</summary>
    public IReadOnlyList<SceneObject> Objects { get; init; } = [];

    /// <summary>The lights, at most 16. The first is the one that the shadow view shows.</summary>
    public IReadOnlyList<Light> Lights { get; init; } = [Light.DefaultSun];

    /// <summary>The point of view.</summary>
    public Camera Camera { get; init; } = new();

    /// <summary>The background and the ambient light.</summary>
    public Sky Sky { get; init; } = new();

    /// <summary>A sheet of water, if there is one.</summary>
    public Water? Water { get; init; }

    /// <summary>The instant, in seconds, which moves the water's ripples.</summary>
    public float Time { get; init; }
}
