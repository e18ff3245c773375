using Relievo.Rendering;
using Silk.NET.OpenGL;

namespace Relievo.Tests;

public class SkyLightTests
{
    private static readonly Vector3[] Directions =
        [Vector3.UnitX, Vector3.UnitY, -Vector3.UnitZ, Vector3.Normalize(new(1, -2, 3)), Vector3.Normalize(new(-3, 1, 1))];

    [Fact]
    public void DiffuseLightIsTheCosineWeightedMeanOfTheTurnedSky()
    {
        static Vector3 Radiance(Vector3 d) =>
            new(1 + 0.8f * d.X + d.Y * d.Z, 1 + d.Y * d.Y + 0.5f * d.X * d.Y, 2 + d.Z * d.X - d.X * d.X);
        var sky = new Sky { Faces = CubeMap.FromFunction(50, Radiance), Rotation = 40, Intensity = 2 };
        var toSky = Matrix4x4.CreateRotationY(float.DegreesToRadians(-40));
        foreach ((Vector3 normal, Vector3 actual) in Directions.Zip(
            Evaluate(new Scene { Sky = sky }, "skyIrradiance(direction)")))
        {
            Vector3 expected = 2 * Mean(d => Radiance(Vector3.Transform(d, toSky)), d => MathF.Max(Vector3.Dot(d, normal), 0));
            Assert.InRange(Vector3.Distance(expected, actual), 0, 0.01f);
        }
    }

    [Theory]
    [InlineData(0.25f)]
    [InlineData(0.55f)]
    [InlineData(1f)]
    public void ReflectionIsTheMeanUnderTheGgxLobe(float roughness)
    {
        static Vector3 Radiance(Vector3 d) =>
            new(d.Y > 0.3f ? 1 : 0.1f, MathF.Exp(4 * (d.X - 1)), 0.5f + 0.5f * MathF.Cos(5 * d.Z));
        var scene = new Scene { Sky = new Sky { Faces = CubeMap.FromFunction(128, Radiance) } };
        string call = FormattableString.Invariant($"skyReflection(direction, {roughness:F2})");
        foreach ((Vector3 mirror, Vector3 actual) in Directions.Zip(Evaluate(scene, call)))
        {
            Vector3 expected = Mean(Radiance, light =>
            {
                float cosine = Vector3.Dot(Vector3.Normalize(light + mirror), mirror), alpha2 = MathF.Pow(roughness, 4);
                return MathF.Max(Vector3.Dot(light, mirror), 0) / MathF.Pow(cosine * cosine * (alpha2 - 1) + 1, 2);
            });
            Assert.InRange(Vector3.Distance(expected, actual), 0, 0.05f);
        }
    }

    [Fact]
    public void ProceduralSkyIsBrighterOnTheSunsSideHoweverItIsTurned()
    {
        float TowardX(float sunX, float rotation) => Evaluate(
            new Scene { Lights = [new() { Direction = new Vector3(-sunX, -0.2f, 0) }], Sky = new Sky { Rotation = rotation } },
            "skyIrradiance(direction)")[0].X;

        Assert.True(TowardX(1, 0) > 1.4f * TowardX(-1, 0));
        Assert.True(TowardX(1, 90) > 1.4f * TowardX(-1, 90));
    }

    /// <summary>A weighted mean over the sphere, on a Fibonacci spiral.</summary>
    private static Vector3 Mean(Func<Vector3, Vector3> value, Func<Vector3, float> weight)
    {
        const int Count = 40_000;
        Vector4 sum = default;
        for (int i = 0; i < Count; i++)
        {
            double y = 1 - (2 * i + 1.0) / Count, radius = Math.Sqrt(1 - y * y), angle = i * Math.PI * (3 - Math.Sqrt(5));
            var direction = new Vector3((float)(radius * Math.Cos(angle)), (float)y, (float)(radius * Math.Sin(angle)));
            sum += new Vector4(value(direction), 1) * weight(direction);
        }

        return sum.AsVector3() / sum.W;
    }

    private static Vector3[] Evaluate(Scene scene, string expression) => Gpu.Run(device =>
    {
        using var sky = new SkyRenderer(device);
        sky.Prepare(scene);
        using var target = new RenderTarget(device, 1, 1, InternalFormat.Rgba32f);
        using ShaderProgram program = device.Compile(
            "#include \"screen.vert\"",
            $"#include \"sky.glsl\"\nuniform vec3 direction; out vec4 color; void main() {{ color = vec4({expression}, 1.0); }}");
        sky.Bind(program.Use());
        device.Gl.Disable(EnableCap.DepthTest);
        return Directions.Select(direction =>
        {
            target.Clear();
            program.Set("direction", direction);
            device.DrawScreen();
            return new Vector3(target.Read<float>().Samples);
        }).ToArray();
    });
}
