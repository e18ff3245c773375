namespace Relievo.Tests;

/// <summary>Each cross-section of docs/how-it-works.md must show what the page says of it.</summary>
public sealed class HowItWorksTests
{
    private const float Low = 2.4f, ToStone = 48, ToFin = 6;

    [Fact]
    public void OneOffsetServesASteepRayAndOvershootsALowOne()
    {
        Section steep = Section.Trace("parallax, from above", With(Technique.Parallax), entry: 100, run: 0.4f);
        Section low = Section.Trace("parallax, from low down", With(Technique.Parallax), entry: 39, run: Low);
        Section limited = Section.Trace("offset-limited, from low down", With(Technique.OffsetLimited), entry: 39, run: Low);
        Section limitedSteep = Section.Trace("offset-limited, from above", With(Technique.OffsetLimited), entry: 100, run: 0.4f);
        Draw("parallax", steep, low);
        Draw("offset-limited", limitedSteep, limited);
        Assert.All([steep, limitedSteep], section => Assert.InRange(section.Error, 0, 1));
        Assert.True(low.Hit.X > low.TrueHit.X + 5);
        Assert.True(limited.Hit.X < limited.TrueHit.X - 5);
    }

    [Fact]
    public void RefiningALayerFindsTheStoneButNeverTheFin()
    {
        List<float> errors = [];
        foreach (Technique technique in new[] { Technique.Steep, Technique.Occlusion, Technique.Relief })
        {
            string name = Names.Of(technique);
            Section stone = Stone($"{name}, 8 layers", With(technique));
            Section fin = Fin($"{name}, at a fin", With(technique));
            Draw(name, stone, fin);
            errors.Add(stone.Error);
            Assert.True(fin.Error > 10, $"{name} found the fin.");
        }

        Assert.True(errors[0] > 1 && errors[1] < errors[0] && errors[2] < 0.2f, string.Join(", ", errors));
    }

    [Fact]
    public void ConesMissTheFinOnlyWhenTheToleranceIsWider()
    {
        Section stone = Stone("cone, tolerance 1", With(Technique.Cone));
        Section fine = Fin("cone, tolerance 1, at a fin", With(Technique.Cone));
        Section loose = Fin("cone, tolerance 12, at a fin", With(Technique.Cone) with { Tolerance = 12 });
        Draw("cone", stone, loose);
        Assert.All([stone, fine], section => Assert.InRange(section.Error, 0, 1));
        Assert.True(loose.Error > 10);
    }

    [Fact]
    public void TheExactSearchFindsBoth()
    {
        Section[] both = [Stone("exact", With(Technique.Exact)), Fin("exact, at a fin", With(Technique.Exact))];
        Draw("exact", both);
        Assert.All(both, section => Assert.InRange(section.Error, 0, 0.01f));
    }

    private static RenderSettings With(Technique technique) =>
        Stage.Plain with { Technique = technique, Layers = Layers.Between(8, 8) };

    private static Section Stone(string title, RenderSettings settings) => Section.Trace(title, settings, ToStone, Low);

    private static Section Fin(string title, RenderSettings settings) => Section.Trace(title, settings, ToFin, Low);

    private static void Draw(string name, params Section[] sections) =>
        ManualPictures.Save($"section-{name}.svg", path => File.WriteAllText(path, SectionDrawing.Of(sections)));
}
