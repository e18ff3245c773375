namespace Relievo.Tests;

/// <summary>However the UVs, the object and the camera are laid out, the relief is the same in metres.</summary>
public sealed class TextureSpaceTests
{
    private static readonly Dictionary<string, Sheet> Layouts = new()
    {
        ["mirrored U"] = Mapped(Matrix3x2.CreateScale(-1, 1)),
        ["mirrored V"] = Mapped(Matrix3x2.CreateScale(1, -1)),
        ["turned 45"] = Mapped(Matrix3x2.CreateRotation(MathF.PI / 4)),
        ["turned 90"] = Mapped(Matrix3x2.CreateRotation(MathF.PI / 2)),
        ["turned 180"] = Mapped(Matrix3x2.CreateRotation(MathF.PI)),
        ["sheared"] = Mapped(Matrix3x2.CreateSkew(0.7f, 0)),
        ["tiling 4x1"] = new(TestMaterials.Hills with { Tiling = new Vector2(4, 1) }),
        ["negative scale"] = Placed(Matrix4x4.CreateScale(-1, 1, 1)),
        ["scale 4x1x1"] = Placed(Matrix4x4.CreateScale(4, 1, 1)),
        ["scale 10"] = Placed(Matrix4x4.CreateScale(10)),
        ["tilted and squashed"] = Placed(Matrix4x4.CreateRotationX(0.4f) * Matrix4x4.CreateScale(1, 0.3f, 2)),
    };

    public static TheoryData<string> LayoutNames => [.. Layouts.Keys];

    [Theory]
    [MemberData(nameof(LayoutNames))]
    public void ReliefSinksInwardByItsDepthFromEverySide(string layout)
    {
        foreach (float azimuth in new[] { 10, 100, 190, 280 })
        {
            Assert.InRange(Layouts[layout].MisplacedShare(Stage.Looking(50, azimuth, 1)), 0, 0.0002);
        }
    }

    [Theory]
    [MemberData(nameof(LayoutNames))]
    public void NormalsFromTheHeightAreThoseOfTheSurface(string layout)
    {
        // No tangents and no normal map. The truth is the cross product of the drawn positions' differences.
        Scene scene = Layouts[layout].Seen(Stage.Looking(10, 30, 0.4f));
        (PixelImage<float> positions, PixelImage<float> normals) =
            (Stage.Values(scene, ViewKind.Position), Stage.Values(scene, ViewKind.Normal));

        // The hills do not tile, and differences across the cliff at their seam are no normals.
        PixelImage<float> uvs = Stage.Values(scene, ViewKind.Uv);
        List<(int X, int Y)> inner = [.. positions.Covered().Where(p => p is { X: > 0 and < 319, Y: > 0 and < 179 }
            && Vector3.Abs(uvs.Vector(p) - Vector3.Round(uvs.Vector(p))) is { X: > 0.02f, Y: > 0.02f })];
        Assert.InRange(inner.Share(p =>
        {
            Vector3 right = positions.Vector((p.X + 1, p.Y)) - positions.Vector((p.X - 1, p.Y));
            Vector3 up = positions.Vector((p.X, p.Y - 1)) - positions.Vector((p.X, p.Y + 1));
            return Vector3.Dot(Vector3.Normalize(Vector3.Cross(right, up)), normals.Vector(p)) > float.CosPi(5f / 180);
        }), 0.98, 1);
    }

    [Theory]
    [InlineData("mirrored U")]
    [InlineData("turned 45")]
    [InlineData("negative scale")]
    public void NormalMapLeansTheWayItsImageDoes(string layout)
    {
        // Red leans towards +u, and green up the image: towards −v.
        Sheet sheet = Layouts[layout];
        sheet = sheet with { Material = new Material { Normal = Stage.Map(2, (_, _) => new Vector3(0.74f, 0.68f, 0.9f)) } };
        Matrix3x2.Invert(sheet.ToUv, out Matrix3x2 fromUv);
        Vector2 lean = Vector2.TransformNormal(new Vector2(0.48f, -0.36f), fromUv);
        Vector3 expected = Vector3.TransformNormal(new Vector3(lean.X, 0.8f, lean.Y), sheet.Transform);
        Assert.InRange(Vector3.Distance(
            expected, Stage.Values(sheet.Seen(Stage.Looking(20, 0, 1)), ViewKind.Normal).Vector((160, 90))), 0, 0.01);
    }

    [Fact]
    public void SlidingAnOrthographicCameraAlongItsAxisChangesNothing()
    {
        var sheet = new Sheet(TestMaterials.Hills);
        Camera near = Stage.Looking(60, 25, 2) with { OrthographicHeight = 0.4f };
        Assert.InRange(sheet.MisplacedShare(near), 0, 0.0002);

        RenderSettings usual = Stage.Plain with { Lod = true };
        byte[] first = Stage.Picture(sheet.Seen(near), usual).Samples;
        byte[] second = Stage.Picture(sheet.Seen(near with { Eye = near.Eye * 15 }), usual).Samples;
        Assert.InRange(first.Zip(second).ToList().Share(pair => Math.Abs(pair.First - pair.Second) > 2), 0, 0.001);
    }

    [Fact]
    public void BackOfADoubleSidedSheetSinksAwayFromTheEyeAndASingleSidedOneIsNotDrawn()
    {
        Camera below = Stage.Looking(130, 20, 1);
        Assert.InRange(new Sheet(TestMaterials.Hills with { DoubleSided = true }).MisplacedShare(below), 0, 0.0002);
        Assert.All(
            Stage.Values(new Sheet(TestMaterials.Hills).Seen(below), ViewKind.Depth).Samples, d => Assert.True(float.IsNaN(d)));
    }

    [Theory]
    [InlineData(Technique.Parallax, false)]
    [InlineData(Technique.Occlusion, false)]
    [InlineData(Technique.Exact, false)]
    [InlineData(Technique.Exact, true)]
    [InlineData(Technique.Cone, false)]
    [InlineData(Technique.Displaced, false)]
    public void DegenerateDataGivesFiniteLight(Technique technique, bool silhouettes)
    {
        var sheet =
            new Sheet(TestMaterials.Get("5x3") with { Normal = Stage.Map(2, (_, _) => new Vector3(0.5f, 0.5f, 1)) }) { Size = 1 };
        SceneObject[] objects =
        [
            sheet.Placed,
            (sheet with { ToUv = default }).Placed,
            (sheet with { ToUv = Matrix3x2.CreateScale(1, 0) }).Placed,
            sheet.Placed with { Mesh = sheet.Placed.Mesh with { Tangents = new Vector4[4] } },
            sheet.Placed with { Material = sheet.Material with { Depth = 1e-12f } },
            .. new[] { "black", "white", "1x1" }.Select(name =>
                sheet.Placed with { Material = sheet.Material with { Height = TestFields.Create(name), Level = 0.5f } }),
        ];
        Camera[] cameras =
        [
            Stage.Looking(0, 0, 1), Stage.Looking(0, 0, 1) with { OrthographicHeight = 0.5f },
            Stage.Looking(45, 90, 1) with { OrthographicHeight = 0.5f }, Stage.Looking(89.99f, 0, 1), Stage.Looking(90, 0, 1),
        ];
        RenderSettings settings = new() { Width = 33, Height = 33, Technique = technique, Silhouettes = silhouettes };
        foreach ((SceneObject placed, Camera camera) in objects.SelectMany(placed => cameras.Select(camera => (placed, camera))))
        {
            var scene = new Scene { Objects = [placed], Camera = camera, Lights = [Stage.Sun(90, 0)] };
            PixelImage<float> hits = Stage.Values(scene, ViewKind.Depth, settings),
            light = Stage.Values(scene, ViewKind.Shaded, settings);
            Assert.True(camera.Eye.Y < 0.1f || hits.Covers((16, 16)));
            Assert.All(hits.Pixels().Where(hits.Covers), pixel => Assert.InRange(Vector3.Sum(light.Vector(pixel)), 0, 100));
        }
    }

    private static Sheet Mapped(Matrix3x2 toUv) => new(TestMaterials.Hills) { ToUv = toUv };

    private static Sheet Placed(Matrix4x4 transform) => new(TestMaterials.Hills) { Transform = transform };
}
