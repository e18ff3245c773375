namespace Relievo.Tests;

/// <summary>The frame on meshes and at places that strain it.</summary>
public sealed class FrameTests
{
    [Theory]
    [InlineData(Technique.Exact)]
    [InlineData(Technique.Cone)]
    [InlineData(Technique.Occlusion)]
    public void HitsStayNearWhereSmoothNormalsLeanAwayFromTheEye(Technique technique)
    {
        Scene scene = SmoothCube();
        PixelImage<float> flat = Stage.Values(scene, ViewKind.Position, Stage.Plain with { Technique = Technique.Normal });
        PixelImage<float> hits = Stage.Values(scene, ViewKind.Position, Stage.Plain with { Technique = technique });

        // Each face is seen within 60° of head-on, so even half its fall ends within four depths.
        float depth = scene.Objects[0].Material.Depth;
        Assert.InRange(flat.Covered().Max(pixel => Vector3.Distance(flat.Vector(pixel), hits.Vector(pixel))), depth, 4.5 * depth);
    }

    [Fact]
    public void RayCastsLandWhereThatCubeIsDrawn()
    {
        Scene scene = SmoothCube();
        PixelImage<float> drawn = Stage.Values(scene, ViewKind.Position);
        var tracer = new MeshTracer(scene.Objects[0]);
        Assert.InRange(drawn.Covered().Share(pixel =>
        {
            (Vector3 origin, Vector3 direction) = scene.Camera.RayThrough(new Vector2(pixel.X + 0.5f, pixel.Y + 0.5f), 320, 180);
            return !(Vector3.Distance(tracer.Cast(origin, direction).Position, drawn.Vector(pixel)) < 1e-3);
        }), 0, 0.005);
    }

    [Theory]
    [InlineData(1024, 0)]
    [InlineData(16384, 0)]
    [InlineData(0, 1000)]
    public void PictureIsTheSameFarFromTheOrigin(float metres, float tiles)
    {
        // The eye's offsets are powers of two, so that it is the same camera after the move. It looks along an axis likewise.
        var camera = new Camera { Eye = new Vector3(0, 0.375f, 0.625f), Target = Vector3.Zero };
        var near = new Sheet(TestMaterials.Get("cobbles") with { Depth = 0.05f }) { Size = 8 };
        var move = new Vector3(metres, 0, -metres);
        Sheet far = near with
        {
            Transform = Matrix4x4.CreateTranslation(move),
            ToUv = near.ToUv * Matrix3x2.CreateTranslation(tiles, tiles),
        };
        PixelImage<float> here = Stage.Values(near.Seen(camera), ViewKind.Uv);
        PixelImage<float> there = Stage.Values(far.Seen(new Camera { Eye = camera.Eye + move, Target = move }), ViewKind.Uv);
        Assert.InRange(here.Covered().Share(pixel =>
            !(((there.Vector(pixel) - here.Vector(pixel)).AsVector2() - new Vector2(tiles)).Length() * near.Texels.X <= 1)),
            0, 0.003);
    }

    // Its normals point away from its centre, as a modelling tool's "shade smooth" leaves them.
    private static Scene SmoothCube()
    {
        Mesh cube = BuiltInMeshes.Create("cube");
        Vector3 centre = cube.Positions.Aggregate(Vector3.Add) / cube.Positions.Length;
        var smooth = new Mesh
        {
            Positions = cube.Positions,
            Normals = [.. cube.Positions.Select(position => Vector3.Normalize(position - centre))],
            Uvs = cube.Uvs,
            Indices = cube.Indices,
        };
        return new Scene
        {
            Objects = [new SceneObject(smooth, TestMaterials.Get("bricks"))],
            Camera = Stage.Looking(54.7f, 45, 20, centre) with { OrthographicHeight = 2 },
        };
    }
}
