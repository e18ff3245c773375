using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>Measures one scene under one setting at a time, from what the real shaders draw.</summary>
internal sealed class FrameMeter(SceneRenderer renderer, Scene scene) : IDisposable
{
    // A pixel is wrong when its hit lies further than this from the true one, in texels.
    private const float Tolerance = 1;

    // Real geometry has flat triangles where the surface has curved cells, and distances to it include depth.
    private const float GeometryTolerance = 2;

    private RenderTarget? _target;

    /// <summary>The wrong pixels and the fetches, against the C# tracer: one frame's work.</summary>
    public Measurement Count(RenderSettings settings, bool withPictures = false)
    {
        PixelRays rays = renderer.RenderRays(scene, settings);
        return Tally(settings, rays, HitErrors.AgainstTracer(rays, settings.Width, settings.Height), Tolerance, withPictures);
    }

    /// <summary>As <see cref="Count"/>, with pictures, against the <see cref="Positions"/> of real geometry.</summary>
    public Measurement CountAgainst(RenderSettings settings, PixelImage<float> truth)
    {
        PixelImage<float> positions = Positions(settings);
        PixelRays rays = renderer.RenderRays(scene, settings);
        PixelImage<float> distances = HitErrors.AgainstGeometry(rays, positions, truth);
        return Tally(settings, rays, distances, GeometryTolerance, withPictures: true) with
        {
            WrongOutlinePixels = Enumerable.Range(0, truth.Width * truth.Height)
                .Count(pixel => float.IsNaN(positions.Samples[3 * pixel]) != float.IsNaN(truth.Samples[3 * pixel])),
        };
    }

    public PixelImage<float> Positions(RenderSettings settings) =>
        renderer.RenderValues(scene, settings with { View = ViewKind.Position });

    /// <summary>Adds the time of the lit frame. Its shader must have drawn before, with any number of layers.</summary>
    public Measurement Timed(Measurement counted)
    {
        RenderSettings settings = counted.Settings;
        RenderTarget target =
            RenderTarget.Ensure(ref _target, renderer.Device, settings.Width, settings.Height, InternalFormat.Rgba8);

        // Settings without pictures are only points of the plot, and there are many of them.
        double seconds = counted.Pictures is null ? 0.1 : 0.4;
        return counted with
        {
            Milliseconds = FrameTimer.Fastest(renderer.Device, seconds, () => renderer.Draw(scene, settings, target.Handle)),
        };
    }

    public void Dispose() => _target?.Dispose();

    private static Footprint MemoryOf(IReadOnlyList<Drawable> drawables, Technique technique)
    {
        SearchTextures[] searches = [.. drawables.Where(each => each.HasRelief).Select(each => each.Search).Distinct()];
        return new Footprint(
            technique.Moves() ? searches.Sum(search => search.HeightBytes) : 0,
            searches.Sum(search => search.SkipBytes),
            drawables.DistinctBy(each => each.Displaced ?? each.Shell ?? (object?)each.Polygons).Sum(each => each.GeometryBytes));
    }

    private Measurement Tally(
        RenderSettings settings, PixelRays rays, PixelImage<float> distances, float tolerance, bool withPictures)
    {
        PixelImage<float> errors = new(settings.Width, settings.Height, 1), fetches = new(settings.Width, settings.Height, 1);
        Array.Fill(errors.Samples, float.NaN);
        Array.Fill(fetches.Samples, float.NaN);
        int pixels = 0, wrong = 0, mostFetches = 0;
        long totalFetches = 0;
        for (int i = 0; i < errors.Samples.Length; i++)
        {
            // A pixel without a ray still counts if the truth has relief there.
            PixelRay? ray = rays[i % settings.Width, i / settings.Width];
            bool isMeasured = distances.Samples[4 * i + 3] != 0;
            if (!isMeasured || ray is { Drawable.HasRelief: false })
            {
                continue;
            }

            float error = distances.Samples[4 * i];
            bool isRight = error <= tolerance;
            int count = ray?.Fetches ?? 0;
            pixels++;
            wrong += isRight ? 0 : 1;
            totalFetches += count;
            mostFetches = Math.Max(mostFetches, count);

            // Right pixels take one colour, and errors are rounded up to powers of √2. That reads better and compresses well.
            errors.Samples[i] = isRight ? 0 : float.Exp2(MathF.Ceiling(2 * MathF.Log2(error)) / 2);
            fetches.Samples[i] = count;
        }

        IReadOnlyList<Drawable> drawables = renderer.Surfaces.Drawables;
        bool eightBit = drawables.Where(each => each.HasRelief).All(drawable => drawable.Material.Height.IsEightBit);

        // The walk from box to box reads one height a step, as a layered march does, and is priced as one.
        bool walksBoxes = settings.Technique is Technique.Exact or Technique.Cone
            && drawables.Where(each => each.HasRelief).All(drawable => drawable.Material.Filter == TexelFilter.Nearest);
        RenderSettings priced = walksBoxes ? settings with { Technique = Technique.Occlusion } : settings;
        return new Measurement(settings)
        {
            Pixels = pixels,
            WrongPixels = wrong,
            MeanFetches = (double)totalFetches / Math.Max(pixels, 1),
            MostFetches = mostFetches,
            GpuCost = GpuCostModel.For(priced, eightBit)?.Cost(WaveFetches.Of(fetches), settings.Lod),
            Memory = MemoryOf(drawables, settings.Technique),
            Triangles = drawables.Sum(drawable => (long)drawable.TriangleCount),
            Pictures = !withPictures ? null : new MeasuredPictures(
                renderer.RenderImage(scene, settings),
                HeatMaps.Draw(renderer.Device, ViewKind.Error, errors),
                HeatMaps.Draw(renderer.Device, ViewKind.Fetches, fetches)),
        };
    }
}
