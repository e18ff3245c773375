namespace Relievo;

/// <summary>Takes a mesh's texture coordinates to a map's, before the material's tiling.</summary>
/// <param name="Set">The mesh's UV set, 0 or 1.</param>
/// <param name="Transform">Applied to row vectors, as <see cref="Vector2.Transform(Vector2, Matrix3x2)"/> does.</param>
public sealed record UvMapping(int Set, Matrix3x2 Transform)
{
    /// <summary>The first UV set, unchanged.</summary>
    public static UvMapping Default { get; } = new(0, Matrix3x2.Identity);
}
