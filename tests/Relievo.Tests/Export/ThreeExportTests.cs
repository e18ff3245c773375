using Relievo.Assets;

namespace Relievo.Tests;

public sealed class ThreeExportTests
{
    [Fact]
    public void ThreeDrawsWhatThePreviewDoes()
    {
        EnginePage.Require();
        using var folder = new ScratchFolder();
        EngineCase lit = EngineCases.Lit;
        var ball = new SceneObject(BuiltInMeshes.Create("sphere"), new Material()) { Transform = Matrix4x4.CreateScale(0.12f) };
        var lamp = new Light { Kind = LightKind.Point, Position = new(-0.4f, 0.15f, 0), Intensity = 0.5f, Radius = 0.014f };
        Light spot = lamp with
        {
            Kind = LightKind.Spot,
            Position = new(0.3f, 0.2f, -0.4f),
            Direction = new(-0.3f, -0.2f, 0.4f),
            InnerAngle = 59,
            OuterAngle = 60,
        };
        List<EngineCase> cases =
        [
            .. EngineCases.Common,
            .. EngineCases.Silhouettes,
            lit with { Name = "lamps", Scene = lit.Scene with { Objects = [lit.Subject, ball], Lights = [lamp, spot] } },
            ColumnOnAFloor(),
            ExportTextTests.Demo,
        ];
        cases.ForEach(item => item.Export(Engine.Three, folder.Root));
        EnginePage.Run("three", folder.Root, cases.Select(item => item.Json()));

        Assert.All(cases.Where(item => item.Shows == Shows.Hits), item => item.AssertHits(item.ReadFloats(folder.Root)));
        Assert.All(cases.Where(item => item.Shows == Shows.Lit), item =>
        {
            PixelImage<float> drawn = item.ReadFloats(folder.Root);
            item.AssertLit(pixel => drawn.Vector(pixel).Y);
        });
        ExportTextTests.AssertDemo("three", ImageFiles.LoadColor(folder["demo.png"]), File.ReadAllText(folder["demo.txt"]));
    }

    // Relief so deep that a shadow cast by the plain mesh would be far too wide.
    private static EngineCase ColumnOnAFloor() => new("cast-shadow", new Scene
    {
        Objects =
        [
            new(BuiltInMeshes.Create("cylinder"), TestMaterials.Hills with { Depth = 0.25f }) { Silhouettes = true },
            new Sheet(new Material()) { Size = 3, Transform = Matrix4x4.CreateTranslation(0, -0.4f, 0) }.Placed,
        ],
        Camera = Stage.Looking(45, 60, 1.6f, new Vector3(0.7f, -0.4f, 0)),
        Lights = [Stage.Sun(35, -80, 0.5f)],
        Sky = new Sky { Intensity = 0 },
    }, EngineCases.Small with { Silhouettes = true }, Shows.Lit);
}
