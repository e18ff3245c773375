namespace Relievo.Rendering;

/// <summary>Orders the passes of the lit picture.</summary>
internal sealed class SceneComposer(Device device, SurfacePass surfaces) : IDisposable
{
    /// <summary>Does the work that all of a frame's samples share. The surfaces have been prepared.</summary>
    public void Prepare(in Viewpoint viewpoint, int width, int height) => device.Check("preparing a frame");

    /// <summary>Draws one sample of each pixel, in linear radiance, into a cleared target.</summary>
    public void Draw(in Viewpoint viewpoint, RenderTarget target)
    {
        target.Bind();
        surfaces.Draw(viewpoint);
        surfaces.Sky.DrawBackground(viewpoint);
    }

    public void Dispose()
    {
    }
}
