namespace Relievo;

/// <summary>The tangent frame at a point of a triangle, which takes world directions into the height's texture space.</summary>
/// <param name="Triangle">The triangle's index.</param>
/// <param name="Uv">The point in the height's texture space.</param>
/// <param name="Normal">The interpolated unit normal, on the side from which the ray comes.</param>
/// <param name="FaceNormal">The triangle's own normal, scaled so that its dot product with the interpolated one is 1.</param>
/// <param name="Gradients">Of the height's texture coordinates, in the world.</param>
/// <param name="Island">The triangle's UV island, as <see cref="UvIslands.Limits"/> gives it. Unused where edges wrap.</param>
internal readonly record struct SurfaceFrame(
    int Triangle, Vector2 Uv, Vector3 Normal, Vector3 FaceNormal, UvGradients Gradients, Vector4 Island)
{
    // The shaders' RELIEF_MIN_COSINE: a view ray is never flatter than this.
    private const float MinCosine = 0.004f;

    /// <summary>How u, v and height change over one unit of a direction.</summary>
    public Vector3 Velocity(Vector3 direction, float depth) =>
        new(Vector3.Dot(Gradients.U, direction), Vector3.Dot(Gradients.V, direction), Vector3.Dot(Normal, direction) / depth);

    /// <summary>
    /// How far a view ray descends over one unit of its length, as in the shaders. An interpolated normal may face away from the
    /// eye where the triangle does not, so the ray descends at least half as fast as it does towards the triangle's plane.
    /// </summary>
    public float Descent(Vector3 direction)
    {
        float alongNormal = -Vector3.Dot(Normal, direction);
        float halfAlongFace = -0.5f * Vector3.Dot(FaceNormal, direction);
        return MathF.Max(MathF.Max(alongNormal, halfAlongFace), MinCosine);
    }

    public bool IsOutsideIsland(Vector2 uv) => uv.X < Island.X || uv.Y < Island.Y || uv.X > Island.Z || uv.Y > Island.W;
}
