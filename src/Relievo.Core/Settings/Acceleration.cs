namespace Relievo;

/// <summary>How the exact search skips empty space. The hits are the same either way.</summary>
public enum Acceleration
{
    /// <summary>Whichever is faster for the job.</summary>
    Auto,

    /// <summary>A pyramid of maxima: quick to build and to update.</summary>
    Pyramid,

    /// <summary>Baked cones: fewer fetches a ray.</summary>
    Cones,
}
