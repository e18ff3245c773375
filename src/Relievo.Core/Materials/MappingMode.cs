namespace Relievo;

/// <summary>How a material's maps are laid on a mesh.</summary>
public enum MappingMode
{
    /// <summary>By the mesh's UVs.</summary>
    Uv,

    /// <summary>
    /// Projected along x, y and z, so that the mesh needs no UVs. <see cref="Material.Tiling"/> is then repeats a metre.
    /// </summary>
    Triplanar,
}

/// <summary>The space whose axes triplanar mapping and slopes follow.</summary>
public enum MappingSpace
{
    /// <summary>The world's, so that neighbouring objects continue each other.</summary>
    World,

    /// <summary>The mesh's own, so that the maps move with the object.</summary>
    Mesh,
}
