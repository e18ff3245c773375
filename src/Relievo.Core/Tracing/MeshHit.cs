namespace Relievo;

/// <summary>Where a ray in the world first meets an object's relief. The default value is a miss.</summary>
/// <param name="Found">Whether it meets the relief at all.</param>
/// <param name="Distance">From the ray's origin, in world units.</param>
/// <param name="Position">The hit, in the world.</param>
/// <param name="Normal">The relief's own unit normal there, without any normal map.</param>
/// <param name="Uv">The hit in the height map's texture space, tiling included.</param>
/// <param name="Triangle">The index of the triangle through which the relief was seen.</param>
public readonly record struct MeshHit(bool Found, float Distance, Vector3 Position, Vector3 Normal, Vector2 Uv, int Triangle)
{
    /// <summary>
    /// The layer that was hit, to whose maps <see cref="Uv"/> belongs: 0 for the material itself, and from 1 those of its
    /// <see cref="Material.Blend"/>.
    /// </summary>
    public int Layer { get; init; }
}
