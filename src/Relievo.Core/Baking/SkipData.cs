namespace Relievo;

/// <summary>The acceleration structure that a search reads: a bound on the surface, which lets it skip the space above.</summary>
internal enum SkipData
{
    /// <summary>The search reads only the heights.</summary>
    None,

    /// <summary>A <see cref="MaxPyramid"/>, for the exact search. It alone can follow updates by region.</summary>
    Pyramid,

    /// <summary>A <see cref="BeamMap"/>, for the exact search.</summary>
    Beams,

    /// <summary>A <see cref="ConeMap"/>, for cone stepping.</summary>
    Cones,
}
