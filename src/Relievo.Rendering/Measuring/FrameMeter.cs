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

    /// <summary>Adds the time of the lit frame, whose shader must have drawn before: the layer count is only a uniform.</summary>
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
        (int pixels, int wrong, long fetched, int most) = (0, 0, 0, 0);
        for (int i = 0; i < errors.Samples.Length; i++)
        {
            (PixelRay? ray, float error) = (rays[i % settings.Width, i / settings.Width], distances.Samples[4 * i]);
            (errors.Samples[i], fetches.Samples[i]) = (float.NaN, float.NaN);
            if (distances.Samples[4 * i + 3] != 0 && (ray is not { } hit || hit.Drawable.HasRelief))
            {
                (bool isRight, int count) = (error <= tolerance, ray?.Fetches ?? 0);
                (pixels, wrong, fetched, most) = (pixels + 1, wrong + (isRight ? 0 : 1), fetched + count, Math.Max(most, count));

                // Right pixels take one colour and wrong ones a few, which reads better and keeps the pictures small.
                errors.Samples[i] = isRight ? 0 : float.Exp2(MathF.Ceiling(2 * MathF.Log2(error)) / 2);
                fetches.Samples[i] = count;
            }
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
            MeanFetches = (double)fetched / Math.Max(pixels, 1),
            MostFetches = most,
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
