namespace Relievo.Rendering;

/// <summary>
/// An object with all that the device needs to draw it. It has polygons or a shell, and either may be displaced.
/// </summary>
internal sealed record Drawable(
    int Id, SceneObject Placed, Bounds Bounds, bool IsFlat, SearchTextures Search, MaterialTextures Maps)
{
    public PolygonGeometry? Polygons { get; init; }

    public ShellGeometry? Shell { get; init; }

    public DisplacedGeometry? Displaced { get; init; }

    /// <summary>For a blend: its mask, and the arrays that take the place of <see cref="Maps"/>.</summary>
    public IReadOnlyList<SamplerTexture> BlendTextures { get; init; } = [];

    public Material Material => Placed.Material;

    /// <summary>Glass is drawn smooth, whatever heights its material has.</summary>
    public bool HasRelief => Material is { HasRelief: true, Glass: null };

    /// <summary>A flat polygon's own search finds all of its shadows. Anything else needs a shadow map for some.</summary>
    public bool NeedsOwnShadowMap => !IsFlat || Shell is not null || Polygons is { IsDisplaced: true };

    public long GeometryBytes => Displaced?.Bytes ?? Shell?.Bytes ?? Polygons!.Bytes;

    public int TriangleCount => Displaced?.TriangleCount ?? Polygons?.TriangleCount ?? Placed.Mesh.TriangleCount;
}
