namespace Relievo;

/// <summary>What lies between the centres of a material's texels.</summary>
public enum TexelFilter
{
    /// <summary>Heights and colours are interpolated.</summary>
    Linear,

    /// <summary>Each texel is a box with upright walls, and the other maps are unfiltered up close.</summary>
    Nearest,
}
