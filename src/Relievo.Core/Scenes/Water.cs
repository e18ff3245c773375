namespace Relievo;

/// <summary>A level rectangle of water that reflects and refracts the scene.</summary>
public sealed record Water
{
    /// <summary>The middle of the surface.</summary>
    public Vector3 Center { get; init; }

    /// <summary>The extent along x and z, in metres.</summary>
    public Vector2 Size { get; init; } = new(2, 2);

    /// <summary>The linear colour of white light after one metre under water.</summary>
    public Vector3 Tint { get; init; } = new(0.35f, 0.7f, 0.68f);

    /// <summary>The strength of the ripples: 0 is a mirror, 1 a light breeze.</summary>
    public float Ripples { get; init; } = 1;
}
