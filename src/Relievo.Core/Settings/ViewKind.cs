namespace Relievo;

/// <summary>What a frame shows.</summary>
public enum ViewKind
{
    /// <summary>The lit picture; as raw values, linear RGB radiance.</summary>
    Shaded,

    /// <summary>The hit: u and v in the height map's texture space, not wrapped, and its height.</summary>
    Uv,

    /// <summary>The hit in world space.</summary>
    Position,

    /// <summary>The shading normal in world space.</summary>
    Normal,

    /// <summary>The distance along the camera's axis, read from the depth buffer.</summary>
    Depth,

    /// <summary>The first light's visibility, 0 to 1.</summary>
    Shadow,

    /// <summary>The texture instructions that the view ray's search took.</summary>
    Fetches,

    /// <summary>The level of detail: 0 is the full search, 1 the filtered one, 2 plain normal mapping.</summary>
    Lod,

    /// <summary>The distance from the hit to the ray's true first hit, in texels.</summary>
    Error,
}
