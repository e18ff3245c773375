using Relievo.Assets;
using Relievo.Rendering;

namespace Relievo.Tests;

/// <summary>What other tools lose between a file and the picture.</summary>
public sealed class MaterialPitfallTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Technique.Exact)]
    [InlineData(Technique.Occlusion)]
    public void RampOfSixteenBitsReachesTheShaderWithEveryLevel(Technique technique)
    {
        ushort[] ramp = [.. Enumerable.Range(32768, 1024).Select(level => (ushort)level)];
        Material material = MaterialFiles.Load(_folder.With(("ramp.png", Containers.GreyPng(1024, 4, _ => ramp))));
        ImageFiles.Save(_folder["saved.png"], material.Height);
        Assert.Equal(ramp, ImageFiles.LoadHeight(_folder["saved.png"]).Samples[..1024].ToArray());

        // From straight above, with one pixel on the centre of each texel.
        var above = new Camera { Eye = Vector3.UnitY, OrthographicHeight = 1f / 1024 };
        float[] hits = Draw(material, new() { Width = 1024, Height = 1, View = ViewKind.Uv, Technique = technique }, above);
        Assert.Equal(ramp, hits.Chunk(3).Select(hit => (ushort)MathF.Round(hit[2] * 65535)));
    }

    [Fact]
    public void GammaAndProfilesLeaveTheStoredValue()
    {
        byte[] Png(params byte[][] chunks) => Containers.GreyPng(8, 8, _ => [.. Enumerable.Repeat((ushort)0x8080, 8)], chunks);
        byte[] profile = Containers.GreyProfile();
        _folder.With(
            ("plain.png", Png()), ("grey.icc", profile), ("srgb.png", Png(Containers.Chunk("sRGB", [0]))),
            ("linear.png", Png(Containers.Chunk("gAMA", Containers.BigEndian(100_000)))),
            ("gamma.png", Png(Containers.Chunk("gAMA", Containers.BigEndian(45_455)))),
            ("profile.png",
                Png(Containers.Chunk("iCCP", [.. "grey\0\0"u8, .. Containers.Deflate(stream => stream.Write(profile))]))));
        Specimens.Run("convert", _folder, "plain.png", "-profile", "grey.icc", "-write", "profile.tif", "profile.jpg");

        Assert.All(["profile.tif", "profile.jpg"], name => Assert.Contains("acsp", File.ReadAllText(_folder[name])));
        Assert.All(Directory.GetFiles(_folder.Root).Except([_folder["grey.icc"]]), file =>
            Assert.Equal(0x8080, MaterialFiles.Load(file).Height.Samples[0]));
    }

    [Theory]
    [InlineData(Polarity.Depth, GreenConvention.Gl)]
    [InlineData(Polarity.Height, GreenConvention.Dx)]
    public void EitherConventionGivesTheSamePicture(Polarity polarity, GreenConvention green)
    {
        _folder.With(
            ("usual/height.png", KnownRelief.Height()), ("usual/normal.png", KnownRelief.Normals()),
            ("other/height.png", KnownRelief.Height(at: polarity == Polarity.Depth ? KnownRelief.Inverse : KnownRelief.At)),
            ("other/normal.png", KnownRelief.Normals(green)));
        float[] Picture(string name, MaterialOptions? options = null) =>
            Draw(MaterialFiles.Load(_folder[name], options), new() { Width = 96, Height = 64, View = ViewKind.Normal });
        static float Difference(float[] a, float[] b) => a.Zip(b, (x, y) => Math.Abs(x - y)).Where(float.IsFinite).Max();

        float[] usual = Picture("usual");
        Assert.InRange(Difference(usual, Picture("other")), 0, 0.01);
        Assert.InRange(
            Difference(usual, Picture("other", new() { Polarity = Polarity.Height, Green = GreenConvention.Gl })), 0.1, 2);
    }

    [Theory]
    [InlineData(Technique.Exact)]
    [InlineData(Technique.Occlusion)]
    public void NarrowRangeNeitherFloatsNorCostsMore(Technique technique)
    {
        _folder.With(("full.png", KnownRelief.Height()),
            ("narrow.png", KnownRelief.Height(at: (u, v) => 0.35f + KnownRelief.At(u, v) / 4)));
        Material full = MaterialFiles.Load(_folder["full.png"]);
        Material narrow = MaterialFiles.Load(_folder["narrow.png"]) with { Depth = 0.2f };
        float[] Values(Material material, ViewKind view) =>
            [.. Draw(material, new() { Width = 96, Height = 64, View = view, Technique = technique }).Where(float.IsFinite)];

        (float[] wanted, float[] hits) = (Values(full, ViewKind.Position), Values(narrow, ViewKind.Position));
        Assert.InRange(wanted.Zip(hits).Count(pair => Math.Abs(pair.First - pair.Second) > 1e-4), 0, wanted.Length / 200);
        Assert.InRange(hits.Chunk(3).Max(hit => hit[1]), -0.002, 1e-6);
        Assert.InRange(Values(narrow, ViewKind.Fetches).Average() / Values(full, ViewKind.Fetches).Average(), 0.5, 1.02);
    }

    [Fact]
    public void LargestMapLoads()
    {
        const int Side = 16384;
        var row = new ushort[Side];
        HeightField heights = ImageFiles.LoadHeight(Containers.GreyPng(Side, Side, y =>
        {
            row[^1] = (ushort)(3 * y);
            return row;
        }), "large.png");
        Assert.Equal((Side, Side, 3 * (Side - 1)), (heights.Width, heights.Height, heights.Samples[^1]));
    }

    private static float[] Draw(Material material, RenderSettings settings, Camera? camera = null) => Gpu.Run(device =>
    {
        using var renderer = new SceneRenderer(device);
        var scene =
            new Scene { Objects = [new SceneObject(BuiltInMeshes.Create("plane"), material)], Camera = camera ?? new Camera() };
        return renderer.RenderValues(scene, settings with { Lod = false }).Samples;
    });
}
