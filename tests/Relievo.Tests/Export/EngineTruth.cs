namespace Relievo.Tests;

/// <summary>Holds what an engine drew against the C# tracer and the preview. Alpha is 0 where the engine drew nothing.</summary>
internal static class EngineTruth
{
    /// <summary>How far off, in metres, the depth buffer may put a hit: a texel of the coarsest map, seen at a slant.</summary>
    public const float DepthTolerance = 0.005f;

    /// <summary>The world y, in metres, of an opaque plane that is drawn through the relief to test its depth.</summary>
    public const float Flood = -0.015f;

    /// <summary>Each pixel's true hit in texture space and in the world, or null where there is none.</summary>
    public static Func<(int X, int Y), (Vector2 Uv, Vector3 Position)?> Hits(this EngineCase item)
    {
        if (item.Sheet is not { } sheet)
        {
            PixelImage<float> uvs = Stage.Values(item.Scene, ViewKind.Uv, item.Settings);
            PixelImage<float> positions = Stage.Values(item.Scene, ViewKind.Position, item.Settings);
            return pixel => uvs.Covers(pixel) ? (uvs.Vector(pixel).AsVector2(), positions.Vector(pixel)) : null;
        }

        return pixel =>
        {
            (Vector3 uvh, Vector3 position) = sheet.Hit(sheet.Ray(item.Scene.Camera, pixel, item.Settings));
            bool discarded = sheet.Material.Edges == EdgeMode.Discard && (uvh.X is < 0 or > 1 || uvh.Y is < 0 or > 1);
            return discarded ? null : (uvh.AsVector2(), position);
        };
    }

    /// <summary>
    /// No more than the allowed share of the pixels are more than a texel from the true hit, or have the wrong coverage or depth.
    /// </summary>
    /// <param name="item">The case.</param>
    /// <param name="drawn">u and v, in any tile; the depth buffer's value, or NaN if it cannot be read; and coverage.</param>
    public static void AssertHits(this EngineCase item, PixelImage<float> drawn)
    {
        var truth = item.Hits();
        var texels = new Vector2(item.Subject.Material.Height.Width, item.Subject.Material.Height.Height);
        Matrix4x4.Invert(item.ViewProjection, out Matrix4x4 toWorld);
        List<(int X, int Y)> covered =
            [.. drawn.Pixels().Where(pixel => truth(pixel) is not null || drawn[pixel.X, pixel.Y][3] > 0)];
        double wrong = covered.Share(pixel =>
        {
            var value = new Vector4(drawn[pixel.X, pixel.Y]);
            if (truth(pixel) is not (Vector2 uv, Vector3 position) || value.W == 0)
            {
                return true;
            }

            Vector2 error = value.AsVector2() - uv;
            var seen = Vector4.Transform(
                new Vector3((2f * pixel.X + 1) / drawn.Width - 1, 1 - (2f * pixel.Y + 1) / drawn.Height, value.Z), toWorld);
            float texelsOff = ((error - Vector2.Round(error)) * texels).Length();
            float metresOff = Vector3.Distance(seen.AsVector3() / seen.W, position);

            // Level of detail searches mipmaps, and promises no more than the right pixel.
            float texelsAllowed = 1;
            float metresAllowed = DepthTolerance;
            if (item.Settings.Lod && truth((pixel.X, Math.Abs(pixel.Y - 1))) is (Vector2 nextUv, Vector3 next))
            {
                texelsAllowed = MathF.Max(((nextUv - uv) * texels).Length(), texelsAllowed);
                metresAllowed = MathF.Max(Vector3.Distance(next, position), metresAllowed);
            }

            // A UV that is NaN is wrong, and a depth that is NaN was not read.
            return !(texelsOff <= texelsAllowed) || metresOff > metresAllowed;
        });
        Report(item, $"{wrong:P3} of {covered.Count} pixels wrong");
        Assert.True(covered.Count > drawn.Width * drawn.Height / 8, $"{item.Name} shows too little.");
        Assert.True(wrong <= item.MostWrong(), $"{item.Name}: {wrong:P2} of the pixels are wrong.");
    }

    /// <summary>The plane at <see cref="Flood"/> hides just the hits under it. A hit in mipmaps is less sure.</summary>
    public static void AssertFlooded(this EngineCase item, Func<(int X, int Y), bool> hidden)
    {
        var truth = item.Hits();
        float margin = item.Settings.Lod ? DepthTolerance : 5e-4f;
        List<(int X, int Y)> covered = [.. new PixelImage<byte>(item.Settings.Width, item.Settings.Height, 1).Pixels()
            .Where(pixel => truth(pixel) is { } hit && MathF.Abs(hit.Position.Y - Flood) > margin)];
        double wrong = covered.Share(pixel => truth(pixel)!.Value.Position.Y < Flood != hidden(pixel));
        Assert.True(wrong <= item.MostWrong(), $"{item.Name}: {wrong:P2} of the pixels have the wrong depth.");
    }

    /// <summary>The lit picture is the preview's, and far nearer to it than a preview without shadows is.</summary>
    /// <param name="item">The case.</param>
    /// <param name="radiance">The linear green of a pixel.</param>
    public static void AssertLit(this EngineCase item, Func<(int X, int Y), float> radiance)
    {
        PixelImage<float> preview = Stage.Values(item.Scene, ViewKind.Shaded, item.Settings);
        PixelImage<float> unshadowed = Stage.Values(item.Scene, ViewKind.Shaded, item.Settings with { Shadows = ShadowMode.Off });
        double engine = Unlike(radiance);
        double control = Unlike(pixel => Green(unshadowed, pixel));
        Report(item, $"{engine:P2} of the pixels unlike the preview; {control:P2} without shadows");
        Assert.True(engine < control / 4,
            $"{item.Name}: {engine:P1} of the pixels are unlike the preview, and shadows change {control:P1}.");

        // Engines filter maps and reflect light each in their own way, which stays within a tenth of the encoded scale.
        double Unlike(Func<(int X, int Y), float> other) => preview.Pixels().ToList()
            .Share(pixel => !(MathF.Abs(Srgb.FromLinear(other(pixel)) - Srgb.FromLinear(Green(preview, pixel))) <= 0.1f));

        static float Green(PixelImage<float> image, (int X, int Y) pixel) => image.Covers(pixel) ? image.Vector(pixel).Y : 0;
    }

    /// <summary>A demo has its own sky and tone curve, but is light and dark where the preview is.</summary>
    public static void AssertResembles(this EngineCase item, PixelImage<byte> drawn)
    {
        List<(int X, int Y)> covered = Stage.Values(item.Scene, ViewKind.Depth, item.Settings).Covered();
        (float[] a, float[] b) = (Deviations(drawn), Deviations(Stage.Picture(item.Scene, item.Settings)));
        double correlation = Dot(a, b) / Math.Sqrt(Dot(a, a) * Dot(b, b));
        Report(item, $"correlation {correlation:F3}");
        Assert.True(correlation >= 0.85, $"{item.Name}: the correlation with the preview is only {correlation:F3}.");

        static double Dot(float[] a, float[] b) => a.Zip(b, (x, y) => x * y).Sum();

        float[] Deviations(PixelImage<byte> image)
        {
            float[] reds = [.. covered.Select(pixel => (float)image[pixel.X, pixel.Y][0])];
            float mean = reds.Average();
            return Array.ConvertAll(reds, red => red - mean);
        }
    }

    // A hull's corners fall between pixels, where rasterisers round them differently. Cone may miss what is thin.
    private static double MostWrong(this EngineCase item) => item.Settings switch
    {
        { Silhouettes: true } => 0.01,
        { Technique: Technique.Cone } => 0.005,
        _ => 0.001,
    };

    private static void Report(EngineCase item, string result) =>
        TestContext.Current.TestOutputHelper?.WriteLine($"{item.Name}: {result}");
}
