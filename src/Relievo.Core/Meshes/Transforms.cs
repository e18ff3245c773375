namespace Relievo;

internal static class Transforms
{
    /// <summary>
    /// The inverse transpose, which carries normals and gradients. A flattening transform has none, and keeps them.
    /// </summary>
    public static Matrix4x4 ForNormals(Matrix4x4 transform) =>
        Matrix4x4.Invert(transform, out Matrix4x4 inverse) ? Matrix4x4.Transpose(inverse) : Matrix4x4.Identity;
}
