using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>
/// The lit picture. Multisampling cannot smooth edges that a shader makes, so the whole frame is drawn once for each sample.
/// </summary>
internal sealed class ShadedFrames(Device device, SurfacePass surfaces) : IDisposable
{
    // Half floats would lose the small parts of more samples than this.
    private const int MaxHalfFloatSamples = 8;

    // In pixels. More samples read sharper maps, but only down to this, which 8 samples reach.
    private const float MinFootprint = 0.35f;

    // The row of each of four samples in the rotated grid that GPUs use.
    private static readonly int[] RotatedGridRows = [1, 3, 0, 2];

    private readonly SceneComposer _composer = new(device, surfaces);
    private RenderTarget? _radiance, _sum;

    /// <summary>Is called before each sample but the first, and may throw to abandon the picture.</summary>
    public Action? BetweenSamples { get; set; }

    /// <summary>One sample at each pixel's centre, in linear radiance, with its depth.</summary>
    public RenderTarget DrawRadiance(Viewpoint viewpoint)
    {
        Begin(viewpoint, 1);
        return DrawSample(viewpoint, 0, 1);
    }

    /// <summary>The mean of the tone-mapped samples, in linear display light.</summary>
    public RenderTarget DrawPicture(Viewpoint viewpoint)
    {
        RenderSettings settings = surfaces.Settings;
        int count = settings.Samples;
        Begin(viewpoint, count);

        InternalFormat format = count > MaxHalfFloatSamples ? InternalFormat.Rgba32f : InternalFormat.Rgba16f;
        RenderTarget sum = RenderTarget.Ensure(ref _sum, device, settings.Width, settings.Height, format);
        sum.Clear();
        for (int index = 0; index < count; index++)
        {
            if (index > 0)
            {
                BetweenSamples?.Invoke();
            }

            Vector2 jitter = 2 * SampleOffset(index, count) / new Vector2(sum.Width, sum.Height);
            Accumulate(DrawSample(viewpoint.Shifted(jitter), index, count), 1f / count, sum);
        }

        return sum;
    }

    public void Dispose()
    {
        _composer.Dispose();
        _radiance?.Dispose();
        _sum?.Dispose();
    }

    // In pixels from the pixel's centre. Each of count × count rows and columns has one sample, and its column is its index.
    private static Vector2 SampleOffset(int index, int count)
    {
        // A stride near the square root spreads the samples evenly, and one that is coprime to the count reaches every row.
        int stride = Math.Max((int)MathF.Round(MathF.Sqrt(count)), 1);
        while (BigInteger.GreatestCommonDivisor(stride, count) != 1)
        {
            stride++;
        }

        int row = count == RotatedGridRows.Length ? RotatedGridRows[index] : index * stride % count;
        return (new Vector2(index, row) + new Vector2(0.5f)) / count - new Vector2(0.5f);
    }

    private void Begin(Viewpoint viewpoint, int count)
    {
        surfaces.UseOneSample();
        _composer.Prepare(viewpoint, surfaces.Settings.Width, surfaces.Settings.Height);
        surfaces.Footprint = MathF.Max(1 / MathF.Sqrt(count), MinFootprint);
    }

    // Tone mapping comes before the mean, so that an edge against a highlight is as smooth as any other.
    private void Accumulate(RenderTarget sample, float weight, RenderTarget sum)
    {
        sum.Bind();
        ShaderProgram program = device.Program("screen.vert", "tone_map.frag").Use();
        program.Set("radiance", sample.Color);
        program.Set("exposure", MathF.Pow(2, surfaces.Settings.Exposure));
        program.Set("sampleWeight", weight);
        device.Gl.Disable(EnableCap.DepthTest);
        device.Gl.Enable(EnableCap.Blend);
        device.Gl.BlendEquation(BlendEquationModeEXT.FuncAdd);
        device.Gl.BlendFunc(BlendingFactor.One, BlendingFactor.One);
        device.DrawScreen();
        device.Gl.Disable(EnableCap.Blend);
    }

    private RenderTarget DrawSample(Viewpoint viewpoint, int index, int count)
    {
        RenderTarget target =
            RenderTarget.Ensure(ref _radiance, device, surfaces.Settings.Width, surfaces.Settings.Height, InternalFormat.Rgba16f);
        target.Clear();
        surfaces.Lighting.Sample = (index, count);
        _composer.Draw(viewpoint, target);
        return target;
    }
}
