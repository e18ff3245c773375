namespace Relievo.Tests;

/// <summary>Each classic technique's shader against its published algorithm, stated plainly.</summary>
public sealed class ClassicTechniqueTests
{
    [Theory]
    [InlineData(Technique.Flat, "8-32")]
    [InlineData(Technique.Normal, "8-32")]
    [InlineData(Technique.Parallax, "8-32")]
    [InlineData(Technique.OffsetLimited, "8-32")]
    [InlineData(Technique.Steep, "8-32")]
    [InlineData(Technique.Steep, "12")]
    [InlineData(Technique.Steep, "texel")]
    [InlineData(Technique.Occlusion, "8-32")]
    [InlineData(Technique.Occlusion, "4")]
    [InlineData(Technique.Occlusion, "texel")]
    [InlineData(Technique.Relief, "8-32")]
    [InlineData(Technique.Relief, "3")]
    public void ShaderFollowsThePublishedAlgorithm(Technique technique, string layers)
    {
        // The field spans black to white, as the papers assume.
        HeightField field =
            TestFields.Of(96, 64, (x, y) => (int)(32767.5 * (1 + Math.Cos(x * Math.PI / 12) * Math.Cos(y * Math.PI / 8))));
        var sheet = new Sheet(new Material { Height = field, Depth = 0.12f });
        RenderSettings settings = Stage.Plain with { Technique = technique, Layers = Layers.Parse(layers)! };
        Camera camera = Stage.Looking(50, 25, 1);
        PixelImage<float> drawn = Stage.Values(sheet.Seen(camera), ViewKind.Uv, settings);

        // A filter may weigh texels with eight bits, which now and then puts a sample on the other side of the surface.
        Assert.InRange(drawn.Covered().Share(pixel =>
        {
            Vector2 expected = Published(settings, sheet, sheet.Ray(camera, pixel, settings));
            return ((drawn.Vector(pixel).AsVector2() - expected) * sheet.Texels).Length() < 0.02f;
        }), 0.995, 1);
    }

    private static Vector2 Published(RenderSettings settings, Sheet sheet, SheetRay ray)
    {
        // From the polygon to the bottom: view.xy / view.z, times the depth.
        Vector2 entry = ray.Tiles + ray.Uvh.AsVector2(), parallax = ray.Velocity.AsVector2() / -ray.Velocity.Z;
        float DepthAt(float t) => 1 - sheet.Material.Height.Sample(entry + parallax * t, EdgeMode.Wrap);

        switch (settings.Technique)
        {
            case Technique.Flat or Technique.Normal:
                return entry;
            case Technique.Parallax:
                return entry + parallax * DepthAt(0);
            case Technique.OffsetLimited:
                return entry + parallax * ray.Cosine * DepthAt(0);
        }

        float step = 1 / (settings.Layers == Layers.PerTexel ? MathF.Ceiling((parallax * sheet.Texels).Length())
            : MathF.Floor(float.Lerp(settings.Layers.Max, settings.Layers.Min, ray.Cosine)));
        float under = 0;
        while (under < DepthAt(under))
        {
            under += step;
        }

        float above = under - step;
        if (settings.Technique == Technique.Steep || under == 0)
        {
            return entry + parallax * under;
        }

        if (settings.Technique == Technique.Occlusion)
        {
            (float before, float after) = (DepthAt(above) - above, DepthAt(under) - under);
            return entry + parallax * float.Lerp(above, under, before / (before - after));
        }

        for (int i = 0; i < 5; i++)
        {
            float middle = (above + under) / 2;
            (above, under) = middle < DepthAt(middle) ? (middle, under) : (above, middle);
        }

        return entry + parallax * (above + under) / 2;
    }
}
