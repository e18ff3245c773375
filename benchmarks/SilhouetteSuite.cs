using Relievo.Assets;
using Relievo.Rendering;
using Relievo.Scenes;
using Silk.NET.OpenGL;

namespace Relievo.Benchmarks;

/// <summary>Silhouettes against the same search without them, and against real geometry.</summary>
internal static class SilhouetteSuite
{
    private static readonly RenderSettings Off = new() { Samples = 1, Lod = false, Acceleration = Acceleration.Cones };
    private static readonly RenderSettings On = Off with { Silhouettes = true };
    private static readonly RenderSettings Real = Off with { Technique = Technique.Displaced };

    public static void Run(Bench bench)
    {
        var table = new Table(
            $"Milliseconds a 1280×720 frame as `render` frames and lights it, one sample, on {bench.DeviceName}. "
            + "The memory is that of heights, bounds and mesh.", "Subject",
            ("off", "0"), ("on", "0"), ("real geometry", "0"), ("on / off", "0.00×"), ("on / off, search alone", "0.00×"),
            ("MB on", "0.0"), ("MB real", "0"), ("on / real", "0.000"));
        string teapot = Path.GetFullPath(Path.Combine(Bench.DataFolder, "meshes", "teapot", "teapot.obj"));
        foreach (string material in (string[])["bricks", "cobbles"])
        {
            foreach (string mesh in (string[])["cylinder", "sphere", "torus", "cube", .. new[] { teapot }.Where(File.Exists)])
            {
                SceneDocument document = SceneFiles.Open(material);
                Scene scene = new SceneLoader().Load(document with { Objects = [document.Objects[0] with { Mesh = mesh }] }).At();
                double[] times = Race(
                    bench, rounds: 2, scene, Off, On, Off with { View = ViewKind.Uv }, On with { View = ViewKind.Uv }, Real);

                using var renderer = new SceneRenderer(bench.Device);
                Drawable shell = Prepare(On), real = Prepare(Real);
                double shellBytes = shell.Search.Bytes + shell.GeometryBytes;
                table.Add(
                    $"{Path.GetFileNameWithoutExtension(mesh)}, {material}", times[0], times[1], times[4], times[1] / times[0],
                    times[3] / times[2], shellBytes / 1e6, real.GeometryBytes / 1e6, shellBytes / real.GeometryBytes);

                Drawable Prepare(RenderSettings settings)
                {
                    renderer.Surfaces.Prepare(scene, settings, SurfaceOutput.Hit);
                    return renderer.Surfaces.Drawables[0];
                }
            }
        }
    }

    /// <summary>The least time of a frame under each of the settings, from the first command until the device is done.</summary>
    private static double[] Race(Bench bench, int rounds, Scene scene, params RenderSettings[] peers)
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
}
