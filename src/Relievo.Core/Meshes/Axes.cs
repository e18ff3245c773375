namespace Relievo;

/// <summary>The coordinate axes by index: 0 is x, 1 is y and 2 is z.</summary>
internal static class Axes
{
    public static Vector3 Unit(int axis) => axis switch
    {
        0 => Vector3.UnitX,
        1 => Vector3.UnitY,
        _ => Vector3.UnitZ,
    };

    /// <summary>The axis of the largest component; the first, if several are equal.</summary>
    public static int Largest(Vector3 vector)
    {
        if (vector.X >= MathF.Max(vector.Y, vector.Z))
        {
            return 0;
        }

        return vector.Y >= vector.Z ? 1 : 2;
    }
}
