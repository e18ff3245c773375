namespace Relievo.Tests;

/// <summary>Triplanar and blended materials through the whole renderer, against the formula and against real triangles.</summary>
public sealed class StackRenderingTests
{
    [Theory]
    [MemberData(nameof(StackCases.Names), MemberType = typeof(StackCases))]
    public void ExactFindsTheFormulasHits(string name) =>
        Assert.InRange(WrongShare(name, StackCases.Settings with { Technique = Technique.Exact }), 0, 0.001);

    [Theory]
    [MemberData(nameof(StackCases.Names), MemberType = typeof(StackCases))]
    public void ConeFindsTheFormulasHits(string name) =>
        Assert.InRange(WrongShare(name, StackCases.Settings with { Technique = Technique.Cone }), 0, 0.01);

    [Theory]
    [InlineData(Technique.Steep, "floor, grey mask")]
    [InlineData(Technique.Occlusion, "corner, splat map")]
    [InlineData(Technique.Relief, "corner, triplanar")]
    public void LayeredTechniquesApproachTheFormulaWithMoreLayers(Technique technique, string name)
    {
        RenderSettings settings = StackCases.Settings with { Technique = technique };
        double few = WrongShare(name, settings with { Layers = Layers.Between(2, 2) });
        double many = WrongShare(name, settings with { Layers = Layers.Between(256, 256) });
        Assert.InRange(many, 0, Math.Min(0.01, few / 4));
    }

    [Fact]
    public void ErrorViewAndCompareMeasureWhatTheTestDoes()
    {
        const string Name = "floor, grey mask";
        RenderSettings layered = StackCases.Settings with { Technique = Technique.Steep, Layers = Layers.Between(8, 8) };
        double wrong = WrongShare(Name, layered);
        Assert.True(wrong > 0.02);
        PixelImage<float> errors = Stage.Values(StackCases.Get(Name), ViewKind.Error, layered);
        Assert.Equal(wrong, errors.Covered().Share(pixel => errors.At(pixel) > 1), 0.002);
        Measurement counted = Stage.Run(renderer =>
        {
            using var meter = new Rendering.FrameMeter(renderer, StackCases.Get(Name));
            return meter.Count(layered);
        });
        Assert.Equal(wrong, counted.WrongPercent / 100, 0.002);
    }

    [Fact]
    public void CrossSectionCutsTheCombinedSurface()
    {
        Viewer.CrossSection section = Stage.Run(renderer => Viewer.CrossSection.Of(
            renderer.Probe(StackCases.Get("floor, grey mask"), StackCases.Settings, 70, 40)!, Technique.Exact)!);
        Assert.InRange(section.Error, 0, 0.2);
        Assert.Equal(section.TrueHit.Y, section.Profile.First(point => point.X == section.TrueHit.X).Y, 1e-3);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void AtFullWeightALayerIsDrawnAsItself(int index)
    {
        Material[] layers = [StackCases.Stones, StackCases.Stones with { Tiling = new(2, 3), Depth = 0.02f, Level = 0.5f }];
        var blend = new Blend([layers[1]]) { Mask = new PixelImage<byte>(1, 1, 1, [(byte)(255 * index)]) };
        Scene scene = StackCases.Get("floor, grey mask");
        PixelImage<float> Hits(Material material) => Stage.Values(
            scene with { Objects = [scene.Objects[0] with { Material = material }] }, ViewKind.Position, StackCases.Settings);
        (PixelImage<float> blended, PixelImage<float> alone) = (Hits(layers[0] with { Blend = blend }), Hits(layers[index]));
        Assert.InRange(alone.Covered().Share(pixel => Vector3.Distance(blended.Vector(pixel), alone.Vector(pixel)) < 2e-4f),
            0.999, 1);
    }

    [Fact]
    public void UpdatedLayerIsDrawnAsANewOneWithTheSameHeights()
    {
        Scene scene = StackCases.Get("floor, grey mask");
        Material material = scene.Objects[0].Material;
        HeightField layer = Copy(material.Height);
        float[] before = Hits(layer);
        ushort[] lowerHalf = layer.Samples[(layer.Samples.Length / 2)..].ToArray();
        layer.Update(new TexelRegion(0, 0, layer.Width, layer.Height / 2), lowerHalf);
        float[] after = Hits(layer);
        Assert.NotEqual(before, after);
        Assert.Equal(Hits(Copy(layer)), after);

        static HeightField Copy(HeightField field) => new(field.Width, field.Height, field.Samples.ToArray());

        float[] Hits(HeightField heights)
        {
            Blend blend = material.Blend! with { Layers = [material.Blend.Layers[0] with { Height = heights }] };
            SceneObject placed = scene.Objects[0] with { Material = material with { Blend = blend } };
            return Stage.Values(scene with { Objects = [placed] }, ViewKind.Position, StackCases.Settings).Samples;
        }
    }

    [Theory]
    [InlineData("floor, grey mask")]
    [InlineData("corner, triplanar")]
    public void RealGeometryLiesOnTheFormulasSurface(string name)
    {
        RenderSettings displaced = StackCases.Settings with { Technique = Technique.Displaced, TriangleBudget = 1_100_000 };
        Assert.InRange(WrongShare(name, displaced, onlyWhereDrawn: true), 0, 0.02);
    }

    // A search runs in a flat frame, so on a curved mesh it strays from real triangles even with a plain material. A seam or
    // swimming would show as more of that where projections or layers change, from some side.
    [Theory]
    [InlineData("sphere", "triplanar")]
    [InlineData("sphere", "by slope")]
    [InlineData("terrain", "by slope")]
    [InlineData("terrain", "splat map")]
    public void CurvedMeshShowsTheSameSurfaceAsRealTrianglesFromEverySide(string shape, string kind)
    {
        Material Shallow(Material layer) => layer with { Depth = layer.Depth / 4 };
        Material material = Shallow(StackCases.MaterialOf(kind));
        if (material.Blend is { } blend)
        {
            material = material with { Blend = blend with { Layers = [.. blend.Layers.Select(Shallow)] } };
        }

        var placed = new SceneObject(shape == "sphere" ? BuiltInMeshes.Create(shape) : StackCases.Terrain(), material);
        var tracer = new MeshTracer(placed);
        var polygons = new MeshTracer(placed with { Material = new Material() });
        var surface = new StackSurface(material);
        RenderSettings settings = StackCases.Settings with { TriangleBudget = 1_500_000 };
        List<(bool Changes, float Texels, float FromCast)> pixels = [];
        foreach (float azimuth in new[] { 20, 135, 250 })
        {
            var scene = new Scene { Objects = [placed], Camera = Stage.Looking(45, azimuth, 1.7f) };
            PixelImage<float> exact = Stage.Values(scene, ViewKind.Position, settings);
            PixelImage<float> real = Stage.Values(scene, ViewKind.Position, settings with { Technique = Technique.Displaced });
            foreach ((int x, int y) in exact.Covered())
            {
                // Towards the outline, relief without silhouettes is not meant to match.
                (Vector3 origin, Vector3 direction) = StackCases.Ray(scene, y * settings.Width + x);
                MeshHit polygon = polygons.Cast(origin, direction), hit = tracer.Cast(origin, direction);
                if (Vector3.Dot(polygon.Normal, direction) < -0.6f && tracer.StackRayOf(hit, origin, direction) is var (ray, _))
                {
                    var sunk = new float[surface.Sheets];
                    surface.Sinking(ray.Point, sunk);
                    Vector3 drawn = exact.Vector((x, y));
                    pixels.Add((sunk.Min() > 0.01f * surface.Stack.Span, 256 * Vector3.Distance(drawn, real.Vector((x, y))),
                        256 * Vector3.Distance(drawn, hit.Position)));
                }
            }
        }

        var changing = pixels.FindAll(pixel => pixel.Changes);
        double apart = changing.Share(pixel => !(pixel.Texels < 2)), fromCast = pixels.Share(pixel => !(pixel.FromCast < 1));
        TestContext.Current.TestOutputHelper!.WriteLine($"{shape}, {kind}: {apart:P3} of {changing.Count}; cast {fromCast:P3}");
        Assert.True(changing.Count > 1000);
        Assert.InRange(apart, 0, 0.01);
        Assert.InRange(fromCast, 0, 0.001);
    }

    // The share of the formula's hits that are drawn more than a texel away across the surface.
    private static double WrongShare(string name, RenderSettings settings, bool onlyWhereDrawn = false)
    {
        (Scene scene, FormulaHit?[] truth) = (StackCases.Get(name), StackCases.Truth(name));
        PixelImage<float> drawn = Stage.Values(scene, ViewKind.Position, settings);
        double Distance(int i) => Vector3.Distance(drawn.Vector((i % drawn.Width, i / drawn.Width)), scene.Camera.Eye);
        List<int> covered = [.. Enumerable.Range(0, truth.Length).Where(i => truth[i] is not null)];
        List<int> counted = covered.FindAll(i => !onlyWhereDrawn || !double.IsNaN(Distance(i)));
        Assert.True(counted.Count > 0.9 * covered.Count);
        double share = counted.Share(i => !(truth[i]!.TexelsFrom(Distance(i)) <= 1));
        TestContext.Current.TestOutputHelper!.WriteLine($"{name}, {settings.Technique}: {share:P3} of {counted.Count}");
        return share;
    }
}
