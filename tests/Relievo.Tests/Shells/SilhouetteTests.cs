using Relievo.Assets;

namespace Relievo.Tests;

/// <summary>Silhouettes against real geometry, which shares the shell with them but no search.</summary>
public sealed class SilhouetteTests(ITestOutputHelper output)
{
    private static readonly RenderSettings Off = Stage.Plain with { Width = 400, Height = 400 };
    private static readonly RenderSettings On = Off with { Silhouettes = true };
    private static readonly RenderSettings Real = Off with { Technique = Technique.Displaced };

    public static MatrixTheoryData<string, string> Subjects =>
        new(["cylinder", "sphere", "torus", "cube", "teapot"], ["bricks", "cobbles"]);

    [Theory]
    [MemberData(nameof(Subjects))]
    public void OutlineAndHitsAreThoseOfRealGeometry(string mesh, string material)
    {
        Scene scene = Subject(mesh, material);
        PixelImage<float> real = Stage.Values(scene, ViewKind.Position, Real);
        PixelImage<float> on = Stage.Values(scene, ViewKind.Position, On), off = Stage.Values(scene, ViewKind.Position, Off);
        List<(int, int)> outline = [.. real.Pixels().Where(pixel => off.Covers(pixel) != real.Covers(pixel))];
        double mended = outline.Share(pixel => on.Covers(pixel) == real.Covers(pixel)), near = NearShare(scene);
        output.WriteLine($"{mended:P1} of {outline.Count} outline pixels mended; {near:P1} of hits within two texels");
        Assert.True(outline.Count > 100);
        Assert.InRange(mended, 0.95, 1);
        Assert.InRange(near, 0.98, 1);
        Assert.DoesNotContain(real.Covered(), pixel => !on.Covers(pixel) && Neighbours(pixel).All(real.Covers));
    }

    [Fact]
    public void ReliefThatFoldsTheTeapotsThinPartsLeavesNoHole()
    {
        Scene scene = Subject("teapot", "cobbles", depth: 0.08f);
        PixelImage<float> real = Stage.Values(scene, ViewKind.Position, Real), on = Stage.Values(scene, ViewKind.Position, On);

        // Folded triangles stand out beyond the shell's outline, so here a hole is a gap that the backdrop does not reach.
        HashSet<(int, int)> backdrop = [.. real.Pixels().Where(pixel => !real.Covers(pixel))];
        List<(int, int)> gaps = [.. real.Covered().Where(pixel => !on.Covers(pixel))];
        while (gaps.FindAll(pixel => Neighbours(pixel).Any(backdrop.Contains)) is [_, ..] reached)
        {
            backdrop.UnionWith(reached);
            gaps.RemoveAll(backdrop.Contains);
        }

        Assert.Empty(gaps);
    }

    [Theory]
    [InlineData("plane", null)]
    [InlineData("sphere", 0f)]
    [InlineData("cube", 0.5f)]
    public void SlabsAndRaisedLevelsMatchRealGeometry(string mesh, float? level)
    {
        var scene = new Scene
        {
            Objects = [new(BuiltInMeshes.Create(mesh), TestMaterials.Hills with { Level = level })],
            Camera = Stage.Looking(65, 30, 2.6f),
        };
        Assert.InRange(NearShare(scene), 0.99, 1);
    }

    [Fact]
    public void PlaneIsASlabWithSolidSidesAndTheTracersTop()
    {
        var sheet = new Sheet(TestMaterials.Hills with { Depth = 0.2f }) { Size = 1 };
        Camera front = new() { Eye = new Vector3(0, -0.08f, 2), Target = new Vector3(0, -0.08f, 0), OrthographicHeight = 0.3f };
        PixelImage<float> side = Stage.Values(sheet.Seen(front), ViewKind.Position, On);
        HeightField field = sheet.Material.Height;
        List<(int X, int Y)> solid = [.. side.Pixels().Where(pixel =>
        {
            Vector3 at = front.RayThrough(new Vector2(pixel.X + 0.5f, pixel.Y + 0.5f), On.Width, On.Height).Origin;
            float height = field.Top + at.Y / 0.2f;
            return height > field.Bottom && height < field.Sample(new Vector2(at.X + 0.5f, 1), EdgeMode.Wrap) - 0.002f;
        })];
        Assert.True(solid.Count > 10_000);
        Assert.All(solid, pixel => Assert.Equal(0.5f, side.Vector(pixel).Z, 1e-4f));
        Vector3 underside = Stage.Values(sheet.Seen(Stage.Looking(170, 0, 1)), ViewKind.Position, On).Vector((200, 200));
        Assert.Equal((field.Bottom - field.Top) * 0.2f, underside.Y, 1e-3f);
        Assert.InRange((sheet with { Size = 4 }).MisplacedShare(Stage.Looking(50, 20, 1), On), 0, 0.0005);
    }

    [Fact]
    public void UndersideOfASlabFacesDownRightAcrossItsDiagonal()
    {
        Scene scene = new Sheet(TestMaterials.Hills) { Size = 1 }.Seen(Stage.Looking(170, 30, 0.8f));
        PixelImage<float> normals = Stage.Values(scene, ViewKind.Normal, On);
        Assert.All(normals.Covered(), pixel => Assert.Equal(-1, normals.Vector(pixel).Y, 1e-4f));
    }

    [Fact]
    public void CameraInsideTheShellSeesTheRelief()
    {
        // Halfway up the relief, over the deepest point near the cylinder's front.
        var placed = new SceneObject(BuiltInMeshes.Create("cylinder"), TestMaterials.Hills with { Depth = 0.15f });
        var scene = new Scene { Objects = [placed], Camera = Stage.Looking(90, 0, 2) with { OrthographicHeight = 0.4f } };
        PixelImage<float> outside = Stage.Values(scene, ViewKind.Position, On);
        Vector3 valley = outside.Covered().Select(outside.Vector).MinBy(p => p.X * p.X + p.Z * p.Z);
        Vector3 eye = valley + Vector3.Normalize(valley with { Y = 0 }) * 0.06f;
        scene = scene with { Camera = new Camera { Eye = eye, Target = valley + new Vector3(0.1f, 0.03f, 0), FieldOfView = 70 } };
        Assert.InRange(NearShare(scene), 0.99, 1);
    }

    [Theory]
    [InlineData(ShadowMode.Hard)]
    [InlineData(ShadowMode.Soft)]
    public void ColumnsShadowHasItsNotches(ShadowMode shadows)
    {
        var scene = new Scene
        {
            Objects =
            [
                new(BuiltInMeshes.Create("cylinder"), TestMaterials.Hills with { Depth = 0.12f }),
                new Sheet(new Material()) { Size = 5, Transform = Matrix4x4.CreateTranslation(0, -0.5f, 0) }.Placed,
            ],
            Camera = Stage.Looking(50, 10, 3.2f, new Vector3(0.5f, -0.3f, 0)),
            Lights = [Stage.Sun(35, -80, 0.5f)],
        };
        PixelImage<float> real = Stage.Values(scene, ViewKind.Shadow, Real with { Shadows = shadows });
        (double on, double off) = (Disagreement(On), Disagreement(Off));
        output.WriteLine($"{on} {off}");
        Assert.InRange(on, 0, 0.01);
        Assert.InRange(off, 3 * on, 1);

        double Disagreement(RenderSettings settings)
        {
            PixelImage<float> drawn = Stage.Values(scene, ViewKind.Shadow, settings with { Shadows = shadows });
            return real.Covered().Share(pixel => !(MathF.Abs(drawn.At(pixel) - real.At(pixel)) < 0.5f));
        }
    }

    [Fact]
    public void FlatReliefUnderASphereIsASmallerSphere()
    {
        // A closed form, since real geometry would share a fault in the shell.
        Mesh sphere = BuiltInMeshes.Create("sphere");
        var material = new Material { Height = TestFields.Create("black"), Level = 1, Depth = 0.2f };
        var scene =
            new Scene { Objects = [new(sphere, material)], Camera = Stage.Looking(70, 20, 2) with { OrthographicHeight = 1 } };
        PixelImage<float> hits = Stage.Values(scene, ViewKind.Position, On);
        float radius = sphere.Positions[0].Length() - 0.2f;
        Assert.All(hits.Covered(), pixel => Assert.InRange(hits.Vector(pixel).Length(), 0.99f * radius, 1.001f * radius));
        Assert.Equal(MathF.PI * radius * radius, (double)hits.Covered().Count / (On.Width * On.Height), 0.003);
    }

    private static Scene Subject(string mesh, string material, float? depth = null)
    {
        SceneDocument document = SceneFiles.Open(material).WithMaterials(entry => entry with { Depth = depth });
        mesh = mesh == "teapot" ? Repository.SharedData("meshes/teapot/teapot.obj") : mesh;
        return new SceneLoader().Load(document with { Objects = [document.Objects[0] with { Mesh = mesh }], Settings = Off })
            .At();
    }

    private static IEnumerable<(int, int)> Neighbours((int X, int Y) pixel) => Enumerable.Range(0, 9)
        .Select(i => (Math.Clamp(pixel.X + i % 3 - 1, 0, On.Width - 1), Math.Clamp(pixel.Y + i / 3 - 1, 0, On.Height - 1)));

    // With silhouettes, the error view is the distance to real geometry's hit, in texels.
    private static double NearShare(Scene scene)
    {
        PixelImage<float> errors = Stage.Values(scene, ViewKind.Error, On);
        return errors.Covered().Share(pixel => errors.At(pixel) <= 2);
    }
}
