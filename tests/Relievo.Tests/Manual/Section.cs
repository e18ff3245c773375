using Relievo.Rendering;

namespace Relievo.Tests;

/// <summary>
/// One ray's search of a row of stones and a thin fin, read back from the shader. Points are in texels: x along the row, and y up
/// from the lowest height.
/// </summary>
/// <param name="Title">What the ray shows.</param>
/// <param name="Settings">The technique.</param>
/// <param name="Entry">The x where the ray crosses the polygon.</param>
/// <param name="Run">The texels that it goes along for each that it falls.</param>
/// <param name="Probe">What the shader did.</param>
internal sealed record Section(string Title, RenderSettings Settings, float Entry, float Run, PixelProbe Probe)
{
    public const int Length = 126, Depth = 32;
    private const int Size = 256, Margin = 64;

    private static readonly Material Stones = new()
    {
        Height = new HeightField(Size, Size,
            [.. Enumerable.Range(0, Size * Size).Select(i => (ushort)(Profile(i % Size - Margin) * ushort.MaxValue))]),
        Depth = (float)Depth / Size,
    };

    public Vector2[] Samples => [.. Probe.Samples.Select(InTexels)];

    public Vector2 Hit => InTexels(Probe.Pixel.Hit);

    public Vector2 TrueHit => InTexels(Probe.Pixel.TrueHit());

    public float Error => Probe.Pixel.Error();

    public static Section Trace(string title, RenderSettings settings, float entry, float run)
    {
        var target = new Vector3((entry + Margin + 0.5f) / Size - 0.5f, 0, 0.01f);
        var camera = new Camera
        {
            Eye = target - Vector3.Normalize(new Vector3(run, -1, 0)),
            Target = target,
            OrthographicHeight = 0.01f,
        };
        var scene = new Scene { Objects = [new(BuiltInMeshes.Create("plane"), Stones)], Camera = camera };
        PixelProbe? probe = Stage.Run(renderer => renderer.Probe(scene, settings with { Width = 3, Height = 3 }, 1, 1));
        Assert.NotNull(probe);
        return new Section(title, settings, entry, run, probe);
    }

    public static Vector2 Ground(float x) =>
        new(x, Depth * Stones.Height.Sample(new Vector2((x + Margin + 0.5f) / Size, 0.5f), EdgeMode.Wrap));

    public Vector2 RayAt(float x) => new(x, Depth - (x - Entry) / Run);

    private static Vector2 InTexels(Vector3 uvh) => new(uvh.X * Size - 0.5f - Margin, uvh.Z * Depth);

    private static float Profile(int x)
    {
        float Stone(float middle, float radius, float top) =>
            top * MathF.Pow(MathF.Max(1 - (x - middle) * (x - middle) / (radius * radius), 0), 0.7f);
        return x is 30 or 31 ? 1 : Stone(12, 13, 0.35f) + Stone(59, 22, 0.45f) + Stone(103, 20, 0.75f);
    }
}
