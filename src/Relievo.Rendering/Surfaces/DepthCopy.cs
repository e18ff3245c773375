using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>
/// A copy of what the depth buffer holds behind the next object. A GPU rejects hidden fragments early under conservative depth;
/// a software rasteriser shades every fragment that writes a depth, so there the shader tests against this copy first.
/// </summary>
internal sealed class DepthCopy(Device device) : IDisposable
{
    private Texture? _copy;

    /// <summary>Copies the part of the bound target's viewport that a box can cover, and sets <c>depthCopy</c>.</summary>
    public void Bind(ShaderProgram program, Bounds box, in Viewpoint viewpoint, TexelRegion viewport)
    {
        // Keeping to powers of two spares llvmpipe a second compilation of the shader, for textures of other sizes.
        int needed = Math.Max(viewport.X + viewport.Width, viewport.Y + viewport.Height);
        int side = (int)BitOperations.RoundUpToPowerOf2((uint)needed);
        if (_copy is null || _copy.Width < side)
        {
            _copy?.Dispose();
            _copy = new Texture(device, InternalFormat.DepthComponent32f, side, side);
        }

        if (ScreenArea.Of(box, viewpoint, viewport.Width, viewport.Height) is { } area)
        {
            _copy.CopyFromTarget(area with { X = viewport.X + area.X, Y = viewport.Y + area.Y });
        }

        program.Set("depthCopy", _copy);
    }

    public void Dispose() => _copy?.Dispose();
}
