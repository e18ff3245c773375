using Relievo.Rendering;

namespace Relievo.Benchmarks;

/// <summary>What it costs to change a square of a height field: it should follow the square's size and not the field's.</summary>
internal static class UpdateSuite
{
    private const int Repeats = 20;

    public static void Run(Bench bench)
    {
        int[] sides = [16, 64, 256, 1024];
        var table = new Table($"Microseconds to update a square of texels and catch up, on {bench.DeviceName}.", "Follower",
            [.. sides.Select(side => ($"{side}²", "N0"))]);
        foreach (int size in new[] { 1024, 4096 })
        {
            var field = HeightField.FromFunction(size, size, uv => uv.X * uv.Y);
            var tracer = new ReliefTracer(field);
            Add($"tracer, {size}² field", () => tracer.Trace(default));
            using var textures = new SearchTextures(bench.Device, [field], EdgeMode.Wrap, SkipData.Pyramid);
            Add($"renderer, {size}² field", () =>
            {
                textures.Sync();
                bench.Device.Gl.Finish();
            });

            void Add(string name, Action catchUp) => table.Add(name, [.. sides.Select(side =>
            {
                ushort[] samples = field.Samples[^(side * side)..].ToArray();
                return 1000.0 / Repeats * bench.Race(3, () =>
                {
                    for (int i = 0; i < Repeats; i++)
                    {
                        field.Update(new TexelRegion((size - side) / 2, (size - side) / 2, side, side), samples);
                        catchUp();
                    }
                })[0];
            })]);
        }
    }
}
