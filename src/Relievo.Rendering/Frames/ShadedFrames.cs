using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>
/// The lit picture. Multisampling cannot smooth edges that a shader makes, so the whole frame is drawn once for each sample.
/// </summary>
internal sealed class ShadedFrames(Device device, SurfacePass surfaces) : IDisposable
{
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

        // Half floats would lose the small shares of many samples.
        RenderTarget sum = RenderTarget.Ensure(
            ref _sum, device, settings.Width, settings.Height, count > 8 ? InternalFormat.Rgba32f : InternalFormat.Rgba16f);
        sum.Clear();
        for (int index = 0; index < count; index++)
        {
            (index > 0 ? BetweenSamples : null)?.Invoke();
            RenderTarget sample =
                DrawSample(viewpoint.Shifted(2 * Offset(index, count) / new Vector2(sum.Width, sum.Height)), index, count);

            // Tone mapping comes before the mean, so that an edge against a highlight is as smooth as any other.
            sum.Bind();
            ShaderProgram program = device.Program("screen.vert", "tone_map.frag").Use();
            program.Set("radiance", sample.Color);
            program.Set("exposure", MathF.Pow(2, settings.Exposure));
            program.Set("share", 1f / count);
            device.Gl.Disable(EnableCap.DepthTest);
            device.Gl.Enable(EnableCap.Blend);
            device.Gl.BlendEquation(BlendEquationModeEXT.FuncAdd);
            device.Gl.BlendFunc(BlendingFactor.One, BlendingFactor.One);
            device.DrawScreen();
            device.Gl.Disable(EnableCap.Blend);
        }

        return sum;
    }

    public void Dispose()
    {
        _composer.Dispose();
        _radiance?.Dispose();
        _sum?.Dispose();
    }

    // A lattice with one sample in each row and column of the pixel. Four make the rotated grid that GPUs use.
    private static Vector2 Offset(int index, int count)
    {
        int stride = Enumerable.Range(Math.Max((int)MathF.Round(MathF.Sqrt(count)), 1), count)
            .First(s => BigInteger.GreatestCommonDivisor(s, count) == 1);
        int row = count == 4 ? (2 * index + 1 - index / 2) % 4 : index * stride % count;
        return (new Vector2(index, row) + new Vector2(0.5f)) / count - new Vector2(0.5f);
    }

    private void Begin(Viewpoint viewpoint, int count)
    {
        (surfaces.Footprint, surfaces.Lighting.Sample) = (1, (0, 1));
        _composer.Prepare(viewpoint, surfaces.Settings.Width, surfaces.Settings.Height);
        surfaces.Footprint = MathF.Max(1 / MathF.Sqrt(count), 0.35f);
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
