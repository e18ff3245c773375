namespace Relievo.Assets;

/// <summary>Where a normal map keeps its vectors.</summary>
internal enum NormalPacking
{
    /// <summary>Nowhere: the image holds no tangent-space normals.</summary>
    None,

    /// <summary>x, y and z in red, green and blue.</summary>
    Rgb,

    /// <summary>The same, but encoded as sRGB by a tool that took them for colours, so that 0 is stored as 0.73.</summary>
    Srgb,

    /// <summary>x and y in red and green. Blue is empty, as in BC5, or holds another map, as in LabPBR.</summary>
    RedGreen,

    /// <summary>x in alpha and y in green, as in DXT5nm and Doom 3's RXGB.</summary>
    AlphaGreen,

    /// <summary>x in grey and y in alpha, as in LATC.</summary>
    GreyAlpha,
}
