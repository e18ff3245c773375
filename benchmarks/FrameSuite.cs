using Relievo.Rendering;
using Silk.NET.OpenGL;

namespace Relievo.Benchmarks;

/// <summary>Frame times of the standard view, through the renderer that users get.</summary>
internal static class FrameSuite
{
    private static readonly (string Name, RenderSettings Settings)[] Peers =
    [
        ("`normal`", Standard.Settings with { Technique = Technique.Normal }),
        ("`occlusion` 8-32", Standard.Settings with { Technique = Technique.Occlusion }),
        ("`relief` 8-32", Standard.Settings with { Technique = Technique.Relief }),
        ("`occlusion` 256", Standard.Settings with { Technique = Technique.Occlusion, Layers = Layers.Between(256, 256) }),
        ("`exact` pyramid", Standard.Settings with { Acceleration = Acceleration.Pyramid }),
        ("`exact` cones", Standard.Settings with { Acceleration = Acceleration.Cones }),
    ];

    public static void RunSearch(Bench bench)
    {
        Run(bench, "the search alone (`--view uv`)", rounds: 4, settings => settings with { View = ViewKind.Uv });
        RunGeometry(bench);
    }

    public static void RunShaded(Bench bench)
    {
        Run(bench, "lit, without shadows", rounds: 2, settings => settings with { Shadows = ShadowMode.Off });
        Run(bench, "lit, with soft shadows", rounds: 2, settings => settings);
    }

    /// <summary>The least time of a frame under each of the settings, from the first command until the device is done.</summary>
    public static double[] Race(Bench bench, int rounds, Scene scene, params RenderSettings[] peers)
    {
        // A renderer each, so that no peer makes the next one redraw its shadow maps.
        SceneRenderer[] renderers = [.. peers.Select(_ => new SceneRenderer(bench.Device))];
        using var target = new RenderTarget(bench.Device, peers[0].Width, peers[0].Height, InternalFormat.Rgba8);
        double[] times = bench.Race(rounds, [.. peers.Zip(renderers, (settings, renderer) => (Action)(() =>
        {
            renderer.Draw(scene, settings, target.Handle);
            bench.Device.Gl.Finish();
        }))]);
        Array.ForEach(renderers, renderer => renderer.Dispose());
        return times;
    }

    private static void Run(Bench bench, string what, int rounds, Func<RenderSettings, RenderSettings> vary)
    {
        var table = new Table($"Milliseconds a frame of the standard view, {what}, on {bench.DeviceName}.", "Material",
            [.. Peers.Select(peer => (peer.Name, "0")), ("cones / 8-32", "0.00×"), ("cones / 256", "0.00×")]);
        foreach (Material material in bench.Materials)
        {
            table.Add(material.Name,
                WithRatios(Race(bench, rounds, Standard.View(material), [.. Peers.Select(peer => vary(peer.Settings))])));
        }

        table.Add("**mean**", WithRatios(table.Means[..Peers.Length]));

        static double[] WithRatios(double[] times) => [.. times, times[^1] / times[1], times[^1] / times[3]];
    }

    private static void RunGeometry(Bench bench)
    {
        Material material = bench.Materials[0];
        Scene floor = Standard.View(material);
        (string Name, RenderSettings Settings)[] peers =
            [Peers[1], Peers[^2], Peers[^1], ("`displaced`", Standard.Settings with { Technique = Technique.Displaced })];
        var table = new Table($"The same view of {material.Name}, against real geometry.", "Technique",
            ("ms a frame", "0"), ("triangles", "N0"), ("MB of heights, bounds and mesh", "0.0"));
        double[] times = Race(bench, 2, floor, [.. peers.Select(peer => peer.Settings with { View = ViewKind.Uv })]);
        using var renderer = new SceneRenderer(bench.Device);
        foreach (((string name, RenderSettings settings), double time) in peers.Zip(times))
        {
            renderer.Surfaces.Prepare(floor, settings, SurfaceOutput.Hit);
            Drawable drawn = renderer.Surfaces.Drawables[0];
            long maps = settings.Technique switch
            {
                Technique.Exact => drawn.Search.Bytes,
                Technique.Displaced => 0,
                _ => drawn.Search.HeightBytes,
            };
            table.Add(name, time, drawn.TriangleCount, (maps + drawn.GeometryBytes) / 1e6);
        }
    }
}
