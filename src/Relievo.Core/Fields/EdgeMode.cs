namespace Relievo;

/// <summary>What lies beyond the unit square of texture space.</summary>
public enum EdgeMode
{
    /// <summary>The maps repeat.</summary>
    Wrap,

    /// <summary>The border texels continue outward.</summary>
    Clamp,

    /// <summary>As <see cref="Clamp"/>, but a hit outside the unit square counts as a miss.</summary>
    Discard,
}
