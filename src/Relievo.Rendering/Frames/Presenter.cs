using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>Turns a lit frame or a view's raw values into sRGB colours, with <c>present.frag</c>.</summary>
internal static class Presenter
{
    /// <summary>Covers the viewport of the bound framebuffer.</summary>
    /// <param name="device">The context.</param>
    /// <param name="view">What the values are.</param>
    /// <param name="values">With alpha 0 where nothing was hit.</param>
    /// <param name="scale">For positions, normals and depths: the values that map to the two ends of the colours.</param>
    public static void Draw(Device device, ViewKind view, Texture values, Bounds scale = default)
    {
        string header = $"#define VIEW_{Names.Of(view).ToUpperInvariant()}";
        ShaderProgram program = device.Program("screen.vert", "present.frag", header).Use();
        program.Set("values", values);
        program.Set("low", scale.Min);
        program.Set("high", scale.Max);
        device.Gl.Disable(EnableCap.DepthTest);
        device.DrawScreen();
    }

    /// <summary>The scale that shows all of a scene's values.</summary>
    public static Bounds ScaleOf(ViewKind view, Bounds scene, in Viewpoint viewpoint)
    {
        Bounds inView = scene.Transformed(viewpoint.View);
        return view switch
        {
            ViewKind.Position => scene,
            ViewKind.Normal => new Bounds(-Vector3.One, Vector3.One),
            ViewKind.Depth => new Bounds(new Vector3(MathF.Max(-inView.Max.Z, 0)), new Vector3(-inView.Min.Z)),
            _ => new Bounds(Vector3.Zero, Vector3.One),
        };
    }
}
