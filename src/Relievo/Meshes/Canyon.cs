using static Relievo.Shaping;

namespace Relievo;

/// <summary>
/// The walls of a winding canyon, the floor that fits between them, and a boulder. The first two are shaped in metres for a
/// canyon <see cref="Length"/> long, which runs along z with its floor at y = 0.
/// </summary>
internal static class Canyon
{
    private const float Length = 48;

    /// <summary>Two walls, each of an apron of scree, a terraced face and a rim. They have no UVs.</summary>
    public static void AddCliffs(MeshBuilder mesh)
    {
        foreach (int side in (int[])[-1, 1])
        {
            AddSheet(mesh, 230, 76, (u, v) => Wall(side, Along(side > 0 ? 1 - u : u), 1 - v) / Length);
        }
    }

    /// <summary>A path beside a creek's bed. Its vertex colours weigh gravel in red and sand in green, over the paving.</summary>
    public static void AddTrail(MeshBuilder mesh) => AddSheet(mesh, 72, 200, (u, v) =>
    {
        // The columns are closest on the path, where the weights change.
        (float z, float t) = (Along(1 - v), 2 * u - 1);
        float x = Middle(z) + 3.6f * t + 4.4f * t * t * t;
        return new Vector3(x, Floor(x, z), z) / Length;
    }, vertex => vertex with
    {
        Uv = new Vector2((vertex.Position.X + 0.5f) * mesh.Size.X, (vertex.Position.Z + 0.5f) * mesh.Size.Z),
        Color = Weights(vertex.Position.X * Length, vertex.Position.Z * Length),
    });

    /// <summary>A block with its corners knocked off and worn round. It has no UVs.</summary>
    public static void AddBoulder(MeshBuilder mesh)
    {
        Vector4[] faces = [.. Enumerable.Range(0, 18).Select(i =>
        {
            // A Fibonacci spiral spreads the faces evenly.
            Vector4 random = Noise.Random(i, 0, 57);
            float y = 1 - (2 * i + 1) / 18f, turn = 2.4f * i + 0.7f * random.X, radius = MathF.Sqrt(1 - y * y);
            return new Vector4(radius * MathF.Cos(turn), y, radius * MathF.Sin(turn), 0.36f + 0.14f * random.Y);
        })];
        const int Columns = 64, Rows = 32;
        mesh.AddGrid(Columns, Rows, (column, row) =>
        {
            (float sin, float cos) = float.SinCosPi((float)row / Rows);
            (float x, float z) = float.SinCosPi(2f * (column % Columns) / Columns);
            Vector3 way = new(sin * x, cos, sin * z), normal = default;

            // A high power of each face's nearness makes a soft maximum of them, whose gradient is the normal.
            const float Power = 18;
            float sum = 0;
            foreach (Vector4 face in faces)
            {
                var axis = new Vector3(face.X, face.Y, face.Z);
                float nearness = MathF.Max(Vector3.Dot(way, axis) / face.W, 0), pull = MathF.Pow(nearness, Power - 1);
                (sum, normal) = (sum + pull * nearness, normal + pull / face.W * axis);
            }

            return new MeshBuilder.Vertex(way / MathF.Pow(sum, 1 / Power) + Vector3.Zero, Vector3.Normalize(normal), default);
        });
    }

    // From the near end, where the rows are closest, to the far one.
    private static float Along(float t) => Length / 2 - Length * t * (0.55f + 0.45f * t);

    private static float Middle(float z) => 1.2f * MathF.Sin(0.21f * (20 - z)) - 13 * Ramp(2, -30, z);

    /// <summary>Four octaves, the first with about one bump in the given metres.</summary>
    private static Vector4 Bumps(float a, float b, float metres, int seed) =>
        Noise.Octaves(new Vector2(a, b) / (64 * metres), 64, seed);

    /// <summary>A point of a wall, from its foot at 0 to the back of its rim at 1.</summary>
    private static Vector3 Wall(int side, float z, float t)
    {
        const float ApronEnd = 0.11f, FaceEnd = 0.92f;
        int seed = 50 + 2 * side;
        Vector4 plan = Bumps(z, 0, 9, seed);
        float tall = (side > 0 ? 9.5f : float.Lerp(2.6f, 8.5f, Ramp(16, -2, z))) + 1.3f * Stepped(1.6f * plan.Y + 0.6f * plan.Z);
        float apron = Saturate(t / ApronEnd), rim = Saturate((t - FaceEnd) / (1 - FaceEnd));
        float foot = 0.75f + 0.4f * plan.Z, up = Saturate((t - ApronEnd) / (FaceEnd - ApronEnd));
        float y = float.Lerp(-0.5f, foot, apron * (0.7f + 0.3f * apron)) + up * (tall - foot) + 0.35f * MathF.Sqrt(rim);

        // Upright joints cut the face into buttresses, and each hard bed is set back from the one under it.
        Vector4 joints = Bumps(z, 0.16f * y, 3.4f, seed + 1), lumps = Bumps(z, 2 * y, 2.2f, seed + 10);
        float back = 4.1f + 0.9f * plan.X + 0.62f * Stepped(1.7f * joints.X + 0.6f * joints.Y) + 0.17f * lumps.Sum(0.4f);
        for (int bed = 0; bed < 4; bed++)
        {
            Vector4 ledge = Bumps(z, 7 * bed, 5, seed + 20);
            float top = 2.3f + 2.05f * bed + 0.22f * ledge.X;
            back += (0.65f + 0.55f * ledge.Y) * Ramp(top - 0.2f, top + 0.2f, y) - 0.26f * Ramp(top - 1.3f, top - 0.5f, y);
        }

        back += 7 * rim * rim + 0.5f * Ramp(0.9f, 1.05f, up) - 1.9f * (1 - apron);
        return new Vector3(Middle(z) + side * back, y, z);

        static float Stepped(float x) => MathF.Floor(x) + Ramp(0.2f, 0.8f, Fraction(x));
    }

    private static float Floor(float x, float z)
    {
        float aside = x - Middle(z), creek = Ramp(1.25f, 0.1f, MathF.Abs(aside + 2 + 0.5f * Bumps(z, 0, 4, 41).X));
        return 0.07f * Bumps(x, z, 3, 40).Sum(0.35f) + 0.22f * Ramp(1.2f, 4, aside) - 0.36f * creek;
    }

    private static Vector3 Weights(float x, float z)
    {
        Vector4 wear = Bumps(x, z, 1.9f, 42), drift = Bumps(0.6f * x, z, 2.3f, 43);
        float aside = x - Middle(z) - 0.15f;
        float gravel = Ramp(0.35f, 1.15f, MathF.Abs(aside) + 0.5f * wear.Sum(0.45f));
        float sand = Ramp(0, 1.5f, 0.6f * MathF.Min(aside, 2.2f) + 0.2f + 1.15f * drift.Sum(0.4f));
        return new Vector3(gravel * (1 - sand), sand, 0);
    }

    /// <summary>Adds a sheet over the unit square, whose u runs right and whose v runs down, with smooth normals.</summary>
    private static void AddSheet(MeshBuilder mesh, int columns, int rows, Func<float, float, Vector3> at,
        Func<MeshBuilder.Vertex, MeshBuilder.Vertex>? paint = null)
    {
        var grid = new PointGrid(columns, rows, at);
        MeshBuilder.Vertex[][] vertices = [.. Enumerable.Range(0, rows + 1).Select(row => Enumerable.Range(0, columns + 1)
            .Select(column => new MeshBuilder.Vertex(grid[column, row], grid.Normal(column, row), default))
            .Select(paint ?? (vertex => vertex)).ToArray())];
        mesh.AddGrid(columns, rows, (column, row) => vertices[row][column]);
    }
}
