namespace Relievo;

internal static class Vector2Members
{
    extension(Vector2)
    {
        public static Vector2 MaxNative(Vector2 a, Vector2 b) => Vector2.Max(a, b);

        public static Vector2 Round(Vector2 a) => new(MathF.Round(a.X), MathF.Round(a.Y));

        public static float Sum(Vector2 a) => a.X + a.Y;

        public static float Cross(Vector2 a, Vector2 b) => a.X * b.Y - a.Y * b.X;
    }
}

internal static class Vector3Members
{
    extension(Vector3 vector)
    {
        public static Vector3 Create(ReadOnlySpan<float> values) => new(values.At(0), values.At(1), values.At(2));

        public static Vector3 MinNative(Vector3 a, Vector3 b) => Vector3.Min(a, b);

        public static Vector3 MaxNative(Vector3 a, Vector3 b) => Vector3.Max(a, b);

        public static Vector3 Round(Vector3 a) => new(MathF.Round(a.X), MathF.Round(a.Y), MathF.Round(a.Z));

        public static Vector3 CopySign(Vector3 a, Vector3 signs) =>
            new(MathF.CopySign(a.X, signs.X), MathF.CopySign(a.Y, signs.Y), MathF.CopySign(a.Z, signs.Z));

        public static float Sum(Vector3 a) => a.X + a.Y + a.Z;

        public static bool GreaterThanAll(Vector3 a, Vector3 b) => a.X > b.X && a.Y > b.Y && a.Z > b.Z;

        public Vector2 AsVector2() => new(vector.X, vector.Y);

        public float GetElement(int index) => index switch { 0 => vector.X, 1 => vector.Y, _ => vector.Z };

        public void CopyTo(Span<float> values) => (values[0], values[1], values[2]) = (vector.X, vector.Y, vector.Z);
    }
}

internal static class Vector4Members
{
    extension(Vector4 vector)
    {
        public Vector3 AsVector3() => new(vector.X, vector.Y, vector.Z);
    }
}

internal static class MatrixMembers
{
    extension(Matrix3x2)
    {
        public static Matrix3x2 Create(Vector2 x, Vector2 y, Vector2 z) => new(x.X, x.Y, y.X, y.Y, z.X, z.Y);
    }

    extension(Matrix4x4 matrix)
    {
        public Vector4 X => new(matrix.M11, matrix.M12, matrix.M13, matrix.M14);

        public Vector4 Y => new(matrix.M21, matrix.M22, matrix.M23, matrix.M24);

        public Vector4 Z => new(matrix.M31, matrix.M32, matrix.M33, matrix.M34);

        public static Matrix4x4 Create(Vector4 x, Vector4 y, Vector4 z, Vector4 w) =>
            new(x.X, x.Y, x.Z, x.W, y.X, y.Y, y.Z, y.W, z.X, z.Y, z.Z, z.W, w.X, w.Y, w.Z, w.W);
    }
}
