using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>
/// Colours measured values with the shader of the error and fetch views, so that a colour means the same in both.
/// </summary>
internal static class HeatMaps
{
    private const int LegendWidth = 256;

    /// <param name="device">The context.</param>
    /// <param name="view">Error or fetches.</param>
    /// <param name="values">One channel, NaN where there is no value.</param>
    public static PixelImage<byte> Draw(Device device, ViewKind view, PixelImage<float> values)
    {
        (int width, int height) = (values.Width, values.Height);
        var texels = new float[4 * values.Samples.Length];
        for (int i = 0; i < values.Samples.Length; i++)
        {
            if (!float.IsNaN(values.Samples[i]))
            {
                // OpenGL's rows run upward.
                int row = height - 1 - i / width;
                int red = 4 * (row * width + i % width);
                texels[red] = values.Samples[i];
                texels[red + 3] = 1;
            }
        }

        using Texture texture = new Texture(device, InternalFormat.Rgba32f, width, height).Upload<float>(texels, 4);
        using var target = new RenderTarget(device, width, height, InternalFormat.Rgba8);
        target.Clear();
        Presenter.Draw(device, view, texture);
        return SceneRenderer.FirstChannels(target.Read<byte>(), 3);
    }

    /// <summary>The scale through the powers of two from 2^<paramref name="first"/> to 2^<paramref name="last"/>.</summary>
    public static Legend Legend(Device device, ViewKind view, int first, int last)
    {
        float[] ramp =
            [.. Enumerable.Range(0, LegendWidth).Select(x => float.Exp2(float.Lerp(first, last, (x + 0.5f) / LegendWidth)))];
        return new Legend(
            Draw(device, view, new PixelImage<float>(LegendWidth, 1, 1, ramp)),
            [.. Enumerable.Range(first, last - first + 1).Select(power => float.Exp2(power))]);
    }
}
