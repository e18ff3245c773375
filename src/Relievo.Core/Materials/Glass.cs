namespace Relievo;

/// <summary>Makes a closed mesh a solid of clear glass.</summary>
public sealed record Glass
{
    /// <summary>The index of refraction for green light.</summary>
    public float Index { get; init; } = 1.5f;

    /// <summary>The linear colour of white light that has passed through.</summary>
    public Vector3 Tint { get; init; } = Vector3.One;

    /// <summary>How much of the rainbow shows, 0 to 1.</summary>
    public float Dispersion { get; init; } = 1;

    /// <summary>The index for violet light less the index for red.</summary>
    public float Spread { get; init; } = 0.03f;
}
