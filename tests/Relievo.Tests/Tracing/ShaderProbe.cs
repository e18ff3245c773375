using System.Runtime.InteropServices;
using Relievo.Rendering;
using Silk.NET.OpenGL;
using Texture = Relievo.Rendering.Texture;

namespace Relievo.Tests;

/// <summary>Runs the real shader library on given rays, one a pixel.</summary>
internal static class ShaderProbe
{
    private const int Columns = 128;

    /// <summary>The search of the segment, in the statements of <see cref="Run"/>.</summary>
    public const string Search = "reliefSearch(surface, ReliefSegment(vec3(reliefInTile(start.xy), start.z), delta, false), 0.0)";

    /// <summary>The hits of <c>reliefSearch</c>.</summary>
    public static ReliefHit[] Trace(Device device, string defines, Action<ShaderProgram> bind, ReliefRay[] rays) =>
    [
        .. Run(device, defines, bind, rays,
            $"ReliefHit hit = {Search}; result = vec4(start + hit.t * delta, hit.found ? hit.t : -1.0);")
            .Select(hit => hit.W < 0 ? default : new ReliefHit(true, hit.W, new Vector2(hit.X, hit.Y), hit.Z)),
    ];

    /// <summary>
    /// Runs <paramref name="statements"/>, which set the vec4 <c>result</c> from the vec3s <c>start</c> and <c>delta</c>.
    /// </summary>
    public static Vector4[] Run(Device device, string defines, Action<ShaderProgram> bind, ReliefRay[] rays, string statements)
    {
        int rows = (rays.Length + Columns - 1) / Columns;
        var floats = new float[6 * Columns * rows];
        MemoryMarshal.Cast<ReliefRay, float>(rays).CopyTo(floats);
        using Texture input = new Texture(device, InternalFormat.Rgb32f, 2 * Columns, rows).Upload<float>(floats, 3);
        using var target = new RenderTarget(device, Columns, rows, InternalFormat.Rgba32f);
        using ShaderProgram program = device.Compile("#include \"screen.vert\"", $$"""
            #include "relief.glsl"
            uniform sampler2D rays;
            out vec4 result;
            void main() {
                ivec2 at = ivec2(2 * int(gl_FragCoord.x), textureSize(rays, 0).y - 1 - int(gl_FragCoord.y));
                vec3 start = texelFetch(rays, at, 0).xyz, delta = texelFetch(rays, at + ivec2(1, 0), 0).xyz;
                ReliefSurface surface = reliefWholeSurface();
                {{statements}}
            }
            """, defines);
        target.Clear();
        device.Gl.Disable(EnableCap.DepthTest);
        device.Gl.Disable(EnableCap.Blend);
        bind(program.Use());
        program.Set("rays", input);
        device.DrawScreen();
        device.Check("probing the shaders");
        return MemoryMarshal.Cast<float, Vector4>(target.Read<float>().Samples)[..rays.Length].ToArray();
    }
}
