namespace Relievo;

/// <summary>The images that bound a surface from above, so that a search can skip the space over it.</summary>
internal enum Bound
{
    /// <summary>A <see cref="BeamMap"/>, for the exact search.</summary>
    Beams,

    /// <summary>A <see cref="ConeMap"/>, for the cone technique.</summary>
    Cones,
}
