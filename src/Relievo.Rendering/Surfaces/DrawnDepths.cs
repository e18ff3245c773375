using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>
/// A copy of what the depth buffer holds behind the next object. A GPU rejects hidden fragments early under conservative depth;
/// a software rasteriser shades every fragment that writes a depth, so there the shader tests against this copy first.
/// </summary>
internal sealed class DrawnDepths(Device device) : IDisposable
{
    private Texture? _copy;

    /// <summary>Copies the part of the bound target's viewport that a box can cover, and sets <c>drawnDepths</c>.</summary>
    public void Bind(ShaderProgram program, Bounds box, in Viewpoint viewpoint, TexelRegion viewport)
    {
        (int right, int top) = (viewport.X + viewport.Width, viewport.Y + viewport.Height);
        if (_copy is null || _copy.Width < right || _copy.Height < top)
        {
            (int width, int height) = (Math.Max(right, _copy?.Width ?? 0), Math.Max(top, _copy?.Height ?? 0));
            _copy?.Dispose();
            _copy = new Texture(device, InternalFormat.DepthComponent32f, width, height);
        }

        (Vector2 low, Vector2 high) = (Vector2.One, -Vector2.One);
        foreach (Vector3 corner in box.Corners())
        {
            // A corner behind the eye may stretch the box over the whole picture.
            Vector4 clip = Vector4.Transform(corner, viewpoint.ViewProjection);
            Vector2 point = Vector2.Clamp(clip.AsVector2() / clip.W, -Vector2.One, Vector2.One);
            (low, high) = clip.W > 0 ? (Vector2.Min(low, point), Vector2.Max(high, point)) : (-Vector2.One, Vector2.One);
        }

        var size = new Vector2(viewport.Width, viewport.Height);
        low = Vector2.Max((low + Vector2.One) / 2 * size - Vector2.One, Vector2.Zero);
        high = Vector2.Min((high + Vector2.One) / 2 * size + new Vector2(2), size);
        (int x, int y) = ((int)low.X, (int)low.Y);
        _copy.CopyFromTarget(new TexelRegion(viewport.X + x, viewport.Y + y, (int)high.X - x, (int)high.Y - y));
        program.Set("drawnDepths", _copy);
    }

    public void Dispose() => _copy?.Dispose();
}
