namespace Relievo;

/// <summary>How the view ray's hit on the relief is found.</summary>
public enum Technique
{
    /// <summary>Colour only.</summary>
    Flat,

    /// <summary>Normal mapping.</summary>
    Normal,

    /// <summary>One height sample and one offset along view.xy / view.z (Kaneko et al. 2001).</summary>
    Parallax,

    /// <summary>The same without the division (Welsh 2004).</summary>
    OffsetLimited,

    /// <summary>Equal layers until the ray is under the surface (McGuire and McGuire 2005).</summary>
    Steep,

    /// <summary>Layers, then the ray is cut with the line through the last two samples (Tatarchuk 2006).</summary>
    Occlusion,

    /// <summary>Layers, then bisection (Policarpo et al. 2005).</summary>
    Relief,

    /// <summary>The true first hit.</summary>
    Exact,

    /// <summary>Real tessellated geometry.</summary>
    Displaced,

    /// <summary>Filtered cone stepping, to within <see cref="RenderSettings.Tolerance"/>: the one for games.</summary>
    Cone,
}
