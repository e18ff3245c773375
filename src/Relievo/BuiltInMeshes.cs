namespace Relievo;

/// <summary>Simple shapes about one metre across, centred on the origin, on which a unit of UV is about one metre.</summary>
/// <remarks><c>boulder</c> and <c>cliffs</c> have no UVs, and are for <see cref="MappingMode.Triplanar"/> materials.</remarks>
public static class BuiltInMeshes
{
    // Silhouettes pay for each triangle that a ray crosses, so curved shapes are no finer than a smooth outline needs.
    private const int Segments = 32;

    /// <summary>The names that <see cref="Create(string)"/> takes.</summary>
    public static IReadOnlyList<string> Names { get; } =
        ["plane", "cube", "sphere", "cylinder", "torus", "arch", "vessel", "boulder", "cliffs", "trail"];

    /// <summary>Makes the mesh of that name, in any letter case.</summary>
    /// <exception cref="InputException">There is no such mesh.</exception>
    public static Mesh Create(string name) => Create(name, Vector3.One);

    /// <summary>
    /// Makes the mesh <paramref name="size"/> times as large along each axis. Unlike a transform, this does not stretch a
    /// material: there are more tiles instead, and a whole number of them round a curved shape.
    /// </summary>
    /// <exception cref="InputException">There is no such mesh, or the size is not positive.</exception>
    public static Mesh Create(string name, Vector3 size)
    {
        ArgumentNullException.ThrowIfNull(name);
        string key = name.ToLowerInvariant();
        Action<MeshBuilder> add = key switch
        {
            "plane" => AddPlane,
            "cube" => AddCube,
            "sphere" => AddSphere,
            "cylinder" => AddCylinder,
            "torus" => AddTorus,
            "arch" => Arch.Add,
            "vessel" => Vessel.Add,
            "boulder" => Canyon.AddBoulder,
            "cliffs" => Canyon.AddCliffs,
            "trail" => Canyon.AddTrail,
            _ => throw new InputException($"there is no built-in mesh '{name}'. Choose one of {string.Join(", ", Names)}."),
        };
        if (!Vector3.GreaterThanAll(size, Vector3.Zero) || !float.IsFinite(size.LengthSquared()))
        {
            throw new InputException($"the size of a {key} must be above zero along each axis. To mirror it, use its scale.");
        }

        var mesh = new MeshBuilder(size);
        add(mesh);
        return mesh.Build(key);
    }

    private static void AddPlane(MeshBuilder mesh) => mesh.AddSquare(Vector3.UnitY, 0);

    private static void AddCube(MeshBuilder mesh)
    {
        Vector3[] sides = [Vector3.UnitZ, Vector3.UnitX, -Vector3.UnitZ, -Vector3.UnitX, Vector3.UnitY, -Vector3.UnitY];
        foreach (Vector3 side in sides)
        {
            mesh.AddSquare(side, 0.5f);
        }
    }

    private static void AddSphere(MeshBuilder mesh) => AddRevolved(mesh, 3, Segments / 2, t =>
    {
        (float sin, float cos) = float.SinCosPi(t);
        return (new Vector2(sin, cos) / 2, new Vector2(sin, cos), 0.75f * t * (mesh.Size.Y + Width(mesh)));
    });

    private static void AddCylinder(MeshBuilder mesh)
    {
        AddRevolved(mesh, 3, 1, t => (new Vector2(0.5f, 0.5f - t), Vector2.UnitX, t * mesh.Size.Y));
        foreach (float side in (float[])[1, -1])
        {
            mesh.AddGrid(Segments, 1, (column, row) =>
                mesh.Flat(Revolve(new Vector2(row == 0 == side > 0 ? 0 : 0.5f, side / 2), column), new Vector3(0, side, 0)));
        }
    }

    private static void AddTorus(MeshBuilder mesh) => AddRevolved(mesh, 2, Segments / 2, t =>
    {
        // Starts and ends in the hole, where the seam shows least.
        (float sin, float cos) = float.SinCosPi(2 * (t % 1));
        var normal = new Vector2(-cos, sin);
        return (new Vector2(0.34f, 0) + 0.16f * normal, normal, t * Whole((mesh.Size.Y + Width(mesh)) / 2));
    });

    private static float Width(MeshBuilder mesh) => (mesh.Size.X + mesh.Size.Z) / 2;

    private static float Whole(float tiles) => MathF.Max(MathF.Round(tiles), 1);

    /// <summary>Turns a profile, given as (radius, y) from top to bottom, about the y axis.</summary>
    private static void AddRevolved(
        MeshBuilder mesh, int repeats, int rows, Func<float, (Vector2 Point, Vector2 Normal, float V)> profile) =>
        mesh.AddGrid(Segments, rows, (column, row) =>
        {
            (Vector2 point, Vector2 normal, float v) = profile((float)row / rows);

            // A pole has one triangle for each segment, with its tip over the middle of that segment.
            float u = point.X != 0 ? column : row == 0 ? column - 0.5f : column + 0.5f;
            return new(
                Revolve(point, column), Revolve(normal, column), new Vector2(u * Whole(repeats * Width(mesh)) / Segments, v));
        });

    // The seam is at the back, and its two sides come from one angle, so that they agree to the bit.
    private static Vector3 Revolve(Vector2 point, int column)
    {
        (float sin, float cos) = float.SinCosPi(2f * (column % Segments) / Segments - 1);
        return new Vector3(point.X * sin, point.Y, point.X * cos);
    }
}
