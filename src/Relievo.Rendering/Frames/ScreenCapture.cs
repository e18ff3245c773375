using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>A lit picture with its depths, in which <c>screen_trace.glsl</c> follows rays.</summary>
internal readonly record struct ScreenCapture(RenderTarget Target, Viewpoint Viewpoint)
{
    /// <summary>
    /// Sizes go in steps, so that a moving camera seldom needs a new target. None is a power of two, for which llvmpipe would
    /// compile shaders again.
    /// </summary>
    public const int SizeStep = 24;

    public static RenderTarget NewTarget(Device device, int width, int height)
    {
        var target = new RenderTarget(device, width, height, InternalFormat.Rgba16f);
        target.Color.Filter(TextureMinFilter.Linear);
        return target;
    }

    /// <summary>Sets the four uniforms whose names begin with <paramref name="name"/>.</summary>
    public void Bind(ShaderProgram program, string name)
    {
        program.Set(name + "Colors", Target.Color);
        program.Set(name + "Depths", Target.Depth);
        program.Set(name + "ToClip", Viewpoint.ViewProjection);
        program.Set(name + "FromClip", Viewpoint.InverseViewProjection);
    }
}
