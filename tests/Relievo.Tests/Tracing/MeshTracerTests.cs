namespace Relievo.Tests;

public sealed class MeshTracerTests
{
    // Level at a quarter on the left, and white on the right: 0.075 m under the plane for x < 0, with a wall at x = 0.
    private static readonly Material Terrace = new()
    {
        Height = TestFields.Of(1000, 4, (x, _) => x < 500 ? 16384 : 65535),
        Depth = 0.1f,
        Edges = EdgeMode.Clamp,
    };

    private static readonly SceneObject Floor = new(BuiltInMeshes.Create("plane"), Terrace);

    public static TheoryData<string> Cases =>
        ["plane", "sphere", "torus", "stretched and mirrored", "raised", "atlas", "discard", "from behind", "cut out",
            "turned map"];

    [Theory]
    [MemberData(nameof(Cases))]
    public void FindsWhatTheRendererDraws(string name)
    {
        SceneObject placed = Placed(name);
        Camera camera = Stage.Looking(name == "from behind" ? 130 : 58, 35, 2.2f);
        PixelImage<float> drawn = Stage.Values(new Scene { Objects = [placed], Camera = camera }, ViewKind.Position);
        var tracer = new MeshTracer(placed);
        int wrong = drawn.Pixels().Count(pixel =>
        {
            (Vector3 origin, Vector3 direction) =
                camera.RayThrough(new(pixel.X + 0.5f, pixel.Y + 0.5f), drawn.Width, drawn.Height);
            MeshHit hit = tracer.Cast(origin, direction);
            return hit.Found != drawn.Covers(pixel) || (hit.Found && Vector3.Distance(hit.Position, drawn.Vector(pixel)) > 1e-3f);
        });

        // The rasteriser snaps vertices to a 256th of a pixel, which moves a few rays over an edge.
        Assert.InRange(wrong, 0, drawn.Covered().Count * 0.003);
    }

    [Fact]
    public void HitHasTheFloorsDistanceNormalAndCoordinates()
    {
        MeshHit hit = new MeshTracer(Floor).Cast(new Vector3(-0.25f, 1, 0.1f), new Vector3(0, -7, 0));
        Assert.Equal(1.075, hit.Distance, 1e-5);
        Assert.Equal(Vector3.UnitY, hit.Normal);
        Assert.Equal(0, Vector2.Distance(new Vector2(0.25f, 0.6f), hit.Uv), 1e-6);
        Assert.False(new MeshTracer(Floor).Cast(new Vector3(-0.25f, 1, 0.1f), -Vector3.UnitY, maxDistance: 1.07f).Found);
    }

    [Fact]
    public void FallingRayFromInsideTheReliefMeetsItsFloor() =>
        Assert.Equal(0.065, new MeshTracer(Floor).Cast(new Vector3(-0.3f, -0.01f, 0.1f), -Vector3.UnitY).Distance, 1e-5);

    [Fact]
    public void LevelRayFromInsideTheReliefMeetsTheWall()
    {
        var tracer = new MeshTracer(Floor);
        var origin = new Vector3(-0.3f, -0.0375f, 0.1f);
        MeshHit hit = tracer.Cast(origin, Vector3.UnitX);
        Assert.Equal(0.3, hit.Distance, 1e-5);
        Assert.Equal(0, Vector3.Distance(Vector3.Normalize(new Vector3(-75, 1, 0)), hit.Normal), 1e-4);
        Assert.False(tracer.Cast(origin, -Vector3.UnitX).Found);
    }

    [Fact]
    public void WallShadowsTheFloorAsFarAsItIsHigh()
    {
        var tracer = new MeshTracer(Floor);
        Assert.True(InShadow(-0.07f));
        Assert.False(InShadow(-0.08f));

        bool InShadow(float x)
        {
            MeshHit hit = tracer.Cast(new Vector3(x, 1, 0), -Vector3.UnitY);
            return tracer.IsOccluded(hit.Position + 1e-4f * hit.Normal, hit.Position + new Vector3(5, 5, 0));
        }
    }

    [Fact]
    public void RaysThroughSharedEdgesAndCornersDoNotSlipThrough()
    {
        Mesh sphere = BuiltInMeshes.Create("sphere");
        var tracer = new MeshTracer(new SceneObject(sphere, TestMaterials.Hills));
        Assert.All(sphere.Indices.Chunk(3), triangle =>
        {
            Vector3 corner = sphere.Positions[triangle[0]], edge = (corner + sphere.Positions[triangle[1]]) / 2;
            Assert.All([corner, edge], point => Assert.InRange(tracer.Cast(4 * point, -point).Distance, 1.45f, 1.6f));
        });
    }

    [Fact]
    public void FollowsUpdatesAndAllocatesNothing()
    {
        var field = new HeightField(8, 8, new ushort[64]);
        var tracer = new MeshTracer(
            new SceneObject(Floor.Mesh, new Material { Height = field, Level = 1, Edges = EdgeMode.Clamp }));
        Assert.Equal(1.05, tracer.Cast(Vector3.UnitY, -Vector3.UnitY).Distance, 1e-5);
        field.Update(new TexelRegion(3, 3, 2, 2), [65535, 65535, 65535, 65535]);
        Assert.Equal(1, tracer.Cast(Vector3.UnitY, -Vector3.UnitY).Distance, 1e-5);
        long before = GC.GetAllocatedBytesForCurrentThread();
        tracer.Cast(Vector3.UnitY, -Vector3.UnitY);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Theory]
    [InlineData(1, 1, 1, 0)]
    [InlineData(-3, 0.2f, 0.5f, 0)]
    [InlineData(1, 2, 1, 500)]
    [InlineData(2, 0, 1, 0)]
    public void MovedObjectIsHitWhereItsMovedVerticesWouldBe(float x, float y, float z, float away)
    {
        Mesh mesh = BuiltInMeshes.Create(y == 0 ? "plane" : "sphere");
        Matrix4x4 move = Matrix4x4.CreateScale(x, y, z) * Matrix4x4.CreateFromYawPitchRoll(1, y == 0 ? 0 : 2, 0)
            * Matrix4x4.CreateTranslation(away, 1, 0);
        var moved = new MeshTracer(new SceneObject(mesh, new Material { DoubleSided = true })) { Transform = move };
        Vector3[] positions = Array.ConvertAll(mesh.Positions, position => Vector3.Transform(position, move));
        var standing = new MeshTracer(new SceneObject(mesh with { Positions = positions }, moved.Placed.Material));

        // Rays through the vertices graze the boxes' corners, where rounding between the two spaces would lose them.
        Vector3 origin = move.Translation + new Vector3(3, 4, 5);
        MeshHit[] hits = [.. positions.Append(move.Translation).Select(target => moved.Cast(origin, target - origin))];
        Assert.Equal(
            positions.Append(move.Translation).Select(target => standing.Cast(origin, target - origin).Distance),
            hits.Select(hit => hit.Distance), (a, b) => MathF.Abs(a - b) < 1e-4f);
        Assert.True(hits[^1].Found);
        Assert.Equal(move, moved.Placed.Transform);
    }

    [Fact]
    public void MovingKeepsTheDepthInWorldUnitsAndAllocatesNothing()
    {
        var tracer = new MeshTracer(Floor);
        tracer.Cast(Vector3.UnitY, -Vector3.UnitY);
        long before = GC.GetAllocatedBytesForCurrentThread();

        // Stood up as a wall at z = 2 that faces +z, three times as large.
        tracer.Transform =
            Matrix4x4.CreateScale(3) * Matrix4x4.CreateRotationX(MathF.PI / 2) * Matrix4x4.CreateTranslation(0, 0, 2);
        MeshHit shot = tracer.Cast(new Vector3(-1, 0, 5), -Vector3.UnitZ);
        MeshHit along = tracer.Cast(new Vector3(-1, 0, 2 - 0.0375f), Vector3.UnitX);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(3.075, shot.Distance, 1e-5);
        Assert.Equal(0, Vector3.Distance(Vector3.UnitZ, shot.Normal), 1e-5);
        Assert.Equal(1, along.Distance, 1e-4);
    }

    [Fact]
    public void RayThatIsNoRayMisses()
    {
        var tracer = new MeshTracer(Floor);
        Assert.All([Vector3.Zero, Vector3.NaN, Vector3.NegativeInfinity],
            direction => Assert.False(tracer.Cast(Vector3.UnitY, direction).Found));
        Assert.False(tracer.Cast(Vector3.NaN, -Vector3.UnitY).Found);
        Assert.False(
            new MeshTracer(Floor with { Mesh = Floor.Mesh with { Indices = [] } }).Cast(Vector3.UnitY, -Vector3.UnitY).Found);
    }

    private static SceneObject Placed(string name)
    {
        Material hills = TestMaterials.Hills with { Depth = 0.08f };
        Mesh plane = Floor.Mesh, cube = BuiltInMeshes.Create("cube");

        // Each face of the cube shows a tile of its own.
        Vector2[] tiles = [.. cube.Uvs.Select((uv, i) => (uv + new Vector2(i / 4 % 3, i / 12)) / new Vector2(3, 2))];
        Mesh tiled = cube with { Uvs = tiles };
        return name switch
        {
            "stretched and mirrored" => new(cube, hills with { Tiling = new(2, 1) })
            {
                Transform = Matrix4x4.CreateScale(-1.3f, 0.5f, 0.8f) * Matrix4x4.CreateFromYawPitchRoll(0.3f, 0.2f, 0.1f),
            },
            "raised" => new(BuiltInMeshes.Create("torus"), hills with { Level = 0.3f, Depth = 0.03f }),
            "atlas" => new(tiled, hills with { Edges = EdgeMode.Clamp }),
            "discard" => new(tiled, hills with { Edges = EdgeMode.Discard }),
            "from behind" => new(plane, hills with { DoubleSided = true }),
            "cut out" => new(
                cube, hills with { DoubleSided = true, Opacity = Stage.Map(8, (x, y) => new Vector3((x / 2 + y / 4) % 2)) }),
            "turned map" =>
                new(plane, hills with { HeightMapping = new(0, Matrix3x2.CreateRotation(1) * Matrix3x2.CreateScale(2, 1)) }),
            _ => new(BuiltInMeshes.Create(name), hills),
        };
    }
}
