namespace Relievo;

/// <summary>What surrounds the scene: its background and its ambient light.</summary>
public sealed record Sky
{
    /// <summary>
    /// Linear RGB radiance as six square faces, in OpenGL's cube-map order (+x, −x, +y, −y, +z, −z) and orientation.
    /// Null is a procedural sky that follows the first directional light.
    /// </summary>
    public IReadOnlyList<PixelImage<float>>? Faces { get; init; }

    /// <summary>Multiplies the radiance.</summary>
    public float Intensity { get; init; } = 1;

    /// <summary>Turns the sky about +y, in degrees.</summary>
    public float Rotation { get; init; }

    /// <summary>
    /// Whether the sky is drawn behind the scene. If not, it still lights the scene, in front of a plain backdrop.
    /// </summary>
    public bool Visible { get; init; } = true;
}
