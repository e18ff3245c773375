namespace Relievo.Tests;

public sealed class BoxCastTests
{
    [Theory]
    [InlineData("noise", EdgeMode.Wrap)]
    [InlineData("steps", EdgeMode.Wrap)]
    [InlineData("steps", EdgeMode.Clamp)]
    [InlineData("5x3", EdgeMode.Wrap)]
    [InlineData("5x3", EdgeMode.Clamp)]
    [InlineData("1x1", EdgeMode.Wrap)]
    public void TheTracerFindsTheFirstBox(string name, EdgeMode edges)
    {
        HeightField field = TestFields.Create(name);
        var tracer = new ReliefTracer(field, edges) { Filter = TexelFilter.Nearest };

        // Every twelfth ray runs through the boxes' corners, where either answer is right.
        ReliefRay[] rays = [.. TestRays.Mixed(field, 2400).Where((_, i) => i % 12 != 2)];
        var hits = new ReliefHit[rays.Length];
        tracer.Trace(rays, hits);
        Assert.Equal(rays.Select(tracer.Trace), hits);
        Assert.InRange(rays.Zip(hits).Count(pair => BoxTruth.Trace(field, edges, pair.First) is { } box
            ? !pair.Second.Found || Math.Abs(box.T - pair.Second.T) > 1e-3
            : pair.Second.Found), 0, rays.Length / 1000);
        Assert.All(TestRays.Hostile, ray => Assert.InRange(tracer.Trace(ray).T, 0, 1));
    }

    [Theory]
    [InlineData(EdgeMode.Wrap)]
    [InlineData(EdgeMode.Clamp)]
    public void ACastAtAMeshGivesTheFacesNormalAndTexel(EdgeMode edges)
    {
        var sheet = new Sheet(BoxRenderingTests.Blocks with { Edges = edges });
        (Camera camera, RenderSettings settings) = (Stage.Looking(55, 25, 1), Stage.Plain with { Width = 96, Height = 54 });
        var tracer = new MeshTracer(sheet.Placed);
        Assert.InRange(new PixelImage<byte>(settings.Width, settings.Height, 1).Pixels().ToList().Share(pixel =>
        {
            SheetRay ray = sheet.Ray(camera, pixel, settings);
            (BoxHit box, _, Vector3 position, Vector3 normal) = sheet.Seen(ray);
            MeshHit hit = tracer.Cast(camera.Eye, ray.Direction);
            Vector2 texel = (hit.Uv - ray.Tiles) * sheet.Texels;
            return !(Vector3.Distance(hit.Position, position) < 1e-4f && Vector3.Dot(hit.Normal, normal) > 0.9999f
                && (MathF.Floor(texel.X), MathF.Floor(texel.Y)) == (box.X, box.Y));
        }), 0, 0.001);
    }

    [Fact]
    public void AnExportKeepsItsBoxesForCasts()
    {
        using var folder = new ScratchFolder();
        Material loaded = ExportedRelief.Load(EngineCases.Boxes.Last().Export(Engine.Glsl, folder.Root));
        Material given = EngineCases.Boxes.Last().Subject.Material;

        Assert.Equal((TexelFilter.Nearest, 32), (loaded.Filter, loaded.Height.Width));
        Assert.All(TestRays.Mixed(given.Height, 100), ray =>
            Assert.Equal(given.HeightAt(ray.Start.AsVector2()), loaded.HeightAt(ray.Start.AsVector2())));
    }

    [Fact]
    public void WhatBoxesCannotDoIsRefusedByName()
    {
        using var folder = new ScratchFolder();
        Material odd = BoxRenderingTests.Blocks with { Color = Stage.Map(24, (_, _) => Vector3.One) };
        Scene scene = new Sheet(odd).Seen(EngineCases.Perspective);
        Assert.Contains("16×16 map, whose texels do not line up with 24×24",
            Assert.Throws<InputException>(() => new EngineExport(Engine.Glsl, folder.Root).Write(scene, Stage.Plain)).Message);
        Assert.Contains("`filter: nearest`",
            Assert.Throws<InputException>(() => MaterialStack.Of(odd with { Mapping = MappingMode.Triplanar })).Message);
    }
}
