using System.Runtime.CompilerServices;

namespace Relievo;

/// <summary>
/// A teapot as one closed surface, with no faces inside it to confuse refraction: a distance field, meshed by surface nets
/// (Gibson 1998). It is 1 m from handle to spout, and stands on y = −0.3.
/// </summary>
internal static class Vessel
{
    private const float Cell = 1 / 72f;
    private const int Columns = 79, Rows = 50, Slices = 49;
    private static readonly Vector3 Corner = new(-0.543f, -0.335f, -24 * Cell);

    // Points (x, y, radius) along the middles of the spout and the handle.
    private static readonly Vector3[] Spout = Curve(
        new(0.17f, -0.15f, 0.085f), new(0.43f, -0.15f, 0.05f), new(0.31f, 0.09f, 0.032f), new(0.475f, 0.135f, 0.024f));

    private static readonly Vector3[] Handle = Curve(
        new(-0.23f, 0.035f, 0.03f), new(-0.52f, 0.25f, 0.033f), new(-0.59f, -0.13f, 0.028f), new(-0.26f, -0.18f, 0.022f));

    public static void Add(MeshBuilder mesh)
    {
        var inside = new bool[Columns * Rows * Slices];
        Parallel.For(0, inside.Length, index => inside[index] = Distance(PointAt(index)) < 0);

        // Each edge of the grid that crosses the surface joins the four cells round it.
        int[] strides = [1, Columns, Columns * Rows];
        var quads = new List<int[]>();
        for (int index = 0; index < inside.Length - strides[2]; index++)
        {
            for (int axis = 0; axis < 3; axis++)
            {
                if (inside[index] != inside[index + strides[axis]])
                {
                    (int first, int second) = (strides[(axis + 1) % 3], strides[(axis + 2) % 3]);
                    (first, second) = inside[index] ? (first, second) : (second, first);
                    quads.Add([index - first - second, index - second, index, index - first]);
                }
            }
        }

        // A vertex starts at the mean of its quads' middles. From its cell's own middle, neighbours would fold over each other.
        var sums = new Dictionary<int, Vector4>();
        foreach (int[] quad in quads)
        {
            Vector3 middle = OntoSurface((PointAt(quad[0]) + PointAt(quad[2]) + new Vector3(Cell)) / 2);
            Array.ForEach(quad, cell => sums[cell] = sums.GetValueOrDefault(cell) + new Vector4(middle, 1));
        }

        Dictionary<int, MeshBuilder.Vertex> vertices = sums.ToDictionary(sum => sum.Key, sum =>
        {
            Vector3 point = OntoSurface(sum.Value.AsVector3() / sum.Value.W);
            return new MeshBuilder.Vertex(point, Vector3.Normalize(Gradient(point)), default);
        });
        quads.ForEach(quad => AddQuad(mesh, Array.ConvertAll(quad, cell => vertices[cell])));
    }

    private static void AddQuad(MeshBuilder mesh, MeshBuilder.Vertex[] corners)
    {
        // Maps are projected along whichever axis the quad faces most.
        Vector3 facing = corners[0].Normal + corners[1].Normal + corners[2].Normal + corners[3].Normal;
        Vector3 size = Vector3.Abs(facing);
        Vector3 axis = size.Y >= MathF.Max(size.X, size.Z) ? Vector3.UnitY : size.X >= size.Z ? Vector3.UnitX : Vector3.UnitZ;
        foreach (ref MeshBuilder.Vertex corner in corners.AsSpan())
        {
            corner = corner with { Uv = mesh.Flat(corner.Position, Vector3.CopySign(axis, facing)).Uv };
        }

        // Cut along the shorter diagonal.
        int start = Vector3.Distance(corners[0].Position, corners[2].Position)
            <= Vector3.Distance(corners[1].Position, corners[3].Position) ? 0 : 1;
        mesh.AddTriangle(corners[start], corners[start + 1], corners[start + 2]);
        mesh.AddTriangle(corners[start], corners[start + 2], corners[(start + 3) % 4]);
    }

    private static Vector3 PointAt(int index) =>
        Corner + Cell * new Vector3(index % Columns, index / Columns % Rows, index / (Columns * Rows));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector3 OntoSurface(Vector3 point)
    {
        Vector3 gradient = Gradient(point);
        return point - gradient * (Distance(point) / gradient.LengthSquared());
    }

    // Differences over half a cell smooth away the joints between a tube's segments.
    private static Vector3 Gradient(Vector3 p)
    {
        Vector3 x = Vector3.UnitX * (Cell / 2), y = Vector3.UnitY * (Cell / 2), z = Vector3.UnitZ * (Cell / 2);
        return new Vector3(
            Distance(p + x) - Distance(p - x), Distance(p + y) - Distance(p - y), Distance(p + z) - Distance(p - z))
            / Cell;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Distance(Vector3 point)
    {
        var p = new Vector2(new Vector2(point.X + 0.015f, point.Z).Length(), point.Y);
        float body = (((p - new Vector2(0, -0.058f)) / new Vector2(0.3f, 0.228f)).Length() - 1) * 0.25f;
        float foot = Vector2.Distance(p, new Vector2(MathF.Min(p.X, 0.16f), -0.277f)) - 0.022f;
        float rim = Vector2.Distance(p, new Vector2(0.14f, 0.152f)) - 0.02f;
        float lid = (((p - new Vector2(0, 0.145f)) / new Vector2(0.12f, 0.062f)).Length() - 1) * 0.075f;
        float knob = Vector2.Distance(p, new Vector2(0, 0.258f)) - 0.042f;
        float pot = Shaping.SmoothMin(Shaping.SmoothMin(body, foot, 0.02f), rim, 0.025f);
        pot = Shaping.SmoothMin(pot, Shaping.SmoothMin(lid, knob, 0.045f), 0.015f);
        return MathF.Abs(point.Z) > 0.16f ? pot : Shaping.SmoothMin(pot, Tube(point, point.X > 0 ? Spout : Handle), 0.04f);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Tube(Vector3 point, Vector3[] path)
    {
        float nearest = float.MaxValue;
        for (int i = 1; i < path.Length; i++)
        {
            Vector3 a = path[i - 1], along = path[i] - a;
            var flat = new Vector2(along.X, along.Y);
            float t = Shaping.Saturate(Vector2.Dot(new Vector2(point.X - a.X, point.Y - a.Y), flat) / flat.LengthSquared());
            Vector3 on = a + t * along;
            nearest = float.MinNative(nearest, Vector3.Distance(point, new Vector3(on.X, on.Y, 0)) - on.Z);
        }

        return nearest;
    }

    private static Vector3[] Curve(Vector3 a, Vector3 b, Vector3 c, Vector3 d) =>
    [
        .. from step in Enumerable.Range(0, 25)
           let t = step / 24f
           let s = 1 - t
           select s * s * s * a + 3 * s * s * t * b + 3 * s * t * t * c + t * t * t * d,
    ];
}
