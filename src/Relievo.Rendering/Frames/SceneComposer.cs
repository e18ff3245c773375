namespace Relievo.Rendering;

/// <summary>Orders the passes of the lit picture: what glass sees, then what water shows, then the camera's view.</summary>
internal sealed class SceneComposer(Device device, SurfacePass surfaces) : IDisposable
{
    private readonly WaterPass _water = new(device, surfaces);
    private readonly GlassPass _glass = new(device, surfaces);

    /// <summary>Does the work that all of a frame's samples share. The surfaces have been prepared.</summary>
    public void Prepare(in Viewpoint viewpoint, int width, int height)
    {
        // Glass sees water, and water shows glass. To end that recursion, the water that glass sees shows no glass.
        _glass.Prepare(viewpoint, height, (face, target) =>
        {
            _water.Prepare(face, target.Width, target.Height, DrawOpaque);
            target.Clear();
            _water.Draw(face);
            DrawOpaque(face, target);
        });

        // Ripples blur what water shows, so its pictures grow only for a frame of many samples.
        float scale = Math.Clamp(MathF.Sqrt(surfaces.Settings.Samples) / 2, 1, 2);
        _water.Prepare(viewpoint, (int)(width * scale), (int)(height * scale), (view, target) =>
        {
            DrawOpaque(view, target);
            _glass.Draw(view, target);
        });
        _water.EndFrame();
        device.Check("preparing a frame");
    }

    /// <summary>Draws one sample of each pixel, in linear radiance, into a cleared target.</summary>
    public void Draw(in Viewpoint viewpoint, RenderTarget target)
    {
        // Water goes first, so that the relief which it hides is never searched.
        target.Bind();
        Viewpoint from = viewpoint;
        device.InBands(() => _water.Draw(from));
        surfaces.DrawInBands(viewpoint);
        surfaces.Sky.DrawBackground(viewpoint);
        _glass.Draw(viewpoint, target);
    }

    public void Dispose()
    {
        _water.Dispose();
        _glass.Dispose();
    }

    private void DrawOpaque(Viewpoint viewpoint, RenderTarget target)
    {
        target.Bind();
        surfaces.DrawInBands(viewpoint);
        surfaces.Sky.DrawBackground(viewpoint, reflected: true);
    }
}
