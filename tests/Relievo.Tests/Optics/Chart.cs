namespace Relievo.Tests;

/// <summary>
/// A glowing square whose red rises with u and green with v, while blue is 1, so that a ray's colour tells where it landed.
/// </summary>
internal sealed class Chart(Vector3 center, Vector3 normal, float side)
{
    // Each texel is one byte brighter than the last, so rounding to bytes loses nothing.
    private const int Texels = 128;

    private static readonly Material Surface = TestMaterials.Glowing(new Material().Height, Stage.Map(Texels, (x, y) =>
        new Vector3(Texels + x, Texels + y, 255) / 255));

    private readonly Matrix4x4 _transform = Matrix4x4.CreateScale(side)
        * Matrix4x4.CreateFromAxisAngle(
            normal == Vector3.UnitY
                ? Vector3.UnitX : Vector3.Normalize(Vector3.Cross(Vector3.UnitY, normal)), MathF.Acos(normal.Y))
        * Matrix4x4.CreateTranslation(center);

    public SceneObject Object => new(BuiltInMeshes.Create("plane"), Surface) { Transform = _transform };

    /// <summary>Where a ray meets the chart, well clear of its border; null if it does not.</summary>
    public Vector3? Meet(Vector3 origin, Vector3 direction)
    {
        float travel = Vector3.Dot(center - origin, normal) / Vector3.Dot(direction, normal);
        Matrix4x4.Invert(_transform, out Matrix4x4 toLocal);
        Vector3 point = origin + travel * direction, local = Vector3.Abs(Vector3.Transform(point, toLocal));
        return travel > 0 && MathF.Max(local.X, local.Z) < 0.47f ? point : null;
    }

    /// <summary>The point that has this colour, however dimmed.</summary>
    public Vector3 PointOf(Vector3 color) =>
        Vector3.Transform(new Vector3(Place(color.X / color.Z), 0, Place(color.Y / color.Z)), _transform);

    private static float Place(float share) => (255 * Srgb.FromLinear(share) + 0.5f) / Texels - 1.5f;
}
