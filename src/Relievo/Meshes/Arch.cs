namespace Relievo;

/// <summary>
/// One bay of an arcade: a cube with a round arch cut through it along z, springing from its bottom. The arch stays a half
/// circle at any size that has room for one, and bays set side by side meet over their columns.
/// </summary>
internal static class Arch
{
    private const int Segments = 24;

    // Shares of the width: the opening's radius, and the ring of stones round it.
    private const float Radius = 0.39f, Ring = 0.11f;

    public static void Add(MeshBuilder mesh)
    {
        Vector3 size = mesh.Size;
        float rise = MathF.Min(size.X / size.Y, 1.9f);
        Vector2 Point(int step, float radius)
        {
            // Measured from the crown, so that the front and the back agree to the bit.
            (float sin, float cos) = float.SinCosPi((step - Segments / 2f) / Segments);
            return new Vector2(radius * sin, rise * radius * cos - 0.5f);
        }

        foreach (float side in (float[])[1, -1])
        {
            Vector3 front = side * Vector3.UnitZ;
            Vector3 On(Vector2 point) => new(side * point.X, point.Y, side / 2);

            // Courses lie level in the wall, and along the radii in the ring.
            mesh.AddGrid(Segments, 1, (step, row) =>
                mesh.Flat(On(row == 0 ? Point(step, Radius + Ring) with { Y = 0.5f } : Point(step, Radius + Ring)), front));
            mesh.AddGrid(Segments, 1, (step, row) =>
                new(On(Point(step, row == 0 ? Radius + Ring : Radius)), front, new Vector2(-row * Ring * size.X, Round(step))));
            mesh.AddGrid(1, 1, (u, v) =>
                mesh.Flat(new Vector3(side * (u == 0 ? Radius : 0.5f), -0.5f, side * (0.5f - v)), -Vector3.UnitY));
            mesh.AddSquare(side * Vector3.UnitX, 0.5f);
        }

        mesh.AddGrid(Segments, 1, (step, row) =>
        {
            Vector2 point = Point(step, Radius);
            var inward = Vector3.Normalize(new Vector3(-point.X, -(point.Y + 0.5f) / (rise * rise), 0));
            return new(new Vector3(point, 0.5f - row), inward, new Vector2(-row * size.Z, Round(step)));
        });
        mesh.AddGrid(Segments, 1, (step, row) => mesh.Flat(new Vector3(Point(step, 0.5f).X, 0.5f, row - 0.5f), Vector3.UnitY));

        float Round(int step) => MathF.PI * (Radius + Ring / 2) * (size.X + rise * size.Y) / 2 * step / Segments;
    }
}
