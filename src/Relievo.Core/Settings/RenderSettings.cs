namespace Relievo;

/// <summary>How a scene is drawn. Exports take their shader's options from the same settings.</summary>
public sealed record RenderSettings
{
    /// <summary>The picture's width in pixels.</summary>
    public int Width { get; init; } = 1280;

    /// <summary>The picture's height in pixels.</summary>
    public int Height { get; init; } = 720;

    /// <summary>What the picture shows.</summary>
    public ViewKind View { get; init; }

    /// <summary>Samples a pixel in the shaded picture, 1 to 256. Raw values always take one, at the pixel's centre.</summary>
    public int Samples { get; init; } = 4;

    /// <summary>The search.</summary>
    public Technique Technique { get; init; } = Technique.Exact;

    /// <summary>The layer count of the steep, occlusion and relief techniques.</summary>
    public Layers Layers { get; init; } = Layers.Between(8, 32);

    /// <summary>The relief technique's bisection steps, 0 to 24.</summary>
    public int Bisections { get; init; } = 5;

    /// <summary>The cone technique's quality: the thinnest feature that a ray may miss, in texels of the height map.</summary>
    public float Tolerance { get; init; } = 1;

    /// <summary>How the exact technique skips empty space.</summary>
    public Acceleration Acceleration { get; init; }

    /// <summary>Whether the search spends less where the relief is small on the screen.</summary>
    public bool Lod { get; init; } = true;

    /// <summary>Relief whose parallax cannot exceed this many pixels is drawn by plain normal mapping.</summary>
    public float LodThreshold { get; init; } = 0.5f;

    /// <summary>The width of the fade above <see cref="LodThreshold"/>, in pixels.</summary>
    public float LodBand { get; init; } = 1.5f;

    /// <summary>Whether rays follow the mesh's curvature and may miss, so that outlines show the relief.</summary>
    public bool Silhouettes { get; init; }

    /// <summary>Whether the hit's depth, rather than the polygon's, goes to the depth buffer.</summary>
    public bool DepthWrite { get; init; } = true;

    /// <summary>The shadows.</summary>
    public ShadowMode Shadows { get; init; } = ShadowMode.Soft;

    /// <summary>The reflection model.</summary>
    public ShadingModel Shading { get; init; }

    /// <summary>Brightens the picture before tone mapping, in stops.</summary>
    public float Exposure { get; init; }

    /// <summary>Whether contour lines of u, v and height are drawn on the relief.</summary>
    public bool Grid { get; init; }

    /// <summary>The most triangles that the displaced technique makes for a scene.</summary>
    public int TriangleBudget { get; init; } = 8_400_000;
}
