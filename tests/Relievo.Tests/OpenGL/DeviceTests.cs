using Relievo.Rendering;
using Silk.NET.OpenGL;

namespace Relievo.Tests;

public class DeviceTests
{
    [Fact]
    public void ReadingATargetGivesTheTopRowFirst() => Gpu.Run(device =>
    {
        using var target = new RenderTarget(device, 2, 5, InternalFormat.Rgba32f);
        using var program = device.Compile(
            "#include \"screen.vert\"", "in vec2 screenUv; out vec4 color; void main() { color = vec4(screenUv, 0.0, 1.0); }");
        target.Clear();
        program.Use();
        device.Gl.Disable(EnableCap.DepthTest);
        device.DrawScreen();

        var image = target.Read<float>();

        Assert.Equal(0.25f, image[0, 0][0], 1e-6f);
        Assert.Equal(0.9f, image[0, 0][1], 1e-6f);
    });
}
