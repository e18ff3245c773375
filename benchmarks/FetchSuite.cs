using Relievo.Rendering;
using Relievo.Tests;

namespace Relievo.Benchmarks;

/// <summary>
/// Fetches and wrong hits on the standard rays, read back from the real shaders. They are the same on any device.
/// </summary>
internal static class FetchSuite
{
    private const int RayCount = 100_000;

    // The library's whole view search, through a polygon that lies in the plane of u and v.
    private const string Search = """
        ReliefFrame frame = reliefFrame(start.xy, vec3(0, 0, 1), vec3(1, 0, 0), vec3(0, 1, 0), vec3(1, 0, 0), vec3(0, 1, 0));
        ReliefView view = reliefView(frame, normalize(delta * vec3(1.0, 1.0, reliefDepth)), 1.0);
        result = vec4(view.uvh, float(view.fetches));
        """;

    public static void Run(Bench bench)
    {
        RenderSettings plain = Standard.Settings with { Acceleration = Acceleration.Pyramid };
        (string Name, RenderSettings Settings)[] peers =
        [
            ("`occlusion` 8-32", plain with { Technique = Technique.Occlusion }),
            ("`relief` 8-32", plain with { Technique = Technique.Relief }),
            ("`occlusion` 256", plain with { Technique = Technique.Occlusion, Layers = Layers.Between(256, 256) }),
            ("`exact` pyramid", plain),
            ("`exact` cones", plain with { Acceleration = Acceleration.Cones }),
        ];
        var table = new Table($"Mean fetches and wrong hits over {RayCount:N0} standard rays.", "Material",
            [.. peers.SelectMany(peer => new[] { (peer.Name, "0.0"), ("wrong", "0.###%") })]);
        foreach (Material material in bench.Materials)
        {
            ReliefRay[] rays = Standard.Rays(material.Height, RayCount);
            ReliefHit[] truth = [.. rays.Select(new ReliefTracer(material.Height).Trace)];
            table.Add(material.Name, [.. peers.SelectMany(peer => Measure(bench.Device, material, peer.Settings, rays, truth))]);
        }

        double[] means = table.Means;
        table.Add("**mean**", means);
        Console.WriteLine(
            $"\nAgainst `occlusion` 8-32: cones {means[^2] / means[0]:0.00}×, pyramid {means[^4] / means[0]:0.00}×.");
    }

    private static double[] Measure(
        Device device, Material material, RenderSettings settings, ReliefRay[] rays, ReliefHit[] truth)
    {
        using var textures = new SearchTextures(device, material.Height, EdgeMode.Wrap, settings.Acceleration);
        Vector4[] hits = ShaderProbe.Run(device, textures.Defines + ReliefShaders.Defines(settings, EdgeMode.Wrap), program =>
        {
            textures.Bind(program);
            program.Set("reliefDepth", material.Depth);
            program.Set("reliefLevel", material.Height.Top);
            program.Set("reliefLayers", new Vector2(settings.Layers.Min, settings.Layers.Max));
        }, rays, Search);
        return [hits.Average(hit => hit.W),
            hits.Zip(truth).Average(pair => Standard.IsWrong(material.Height, pair.First.AsVector2(), pair.Second) ? 1 : 0)];
    }
}
