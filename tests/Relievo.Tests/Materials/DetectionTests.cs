using Relievo.Assets;

namespace Relievo.Tests;

public sealed class DetectionTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public static MatrixTheoryData<Polarity, GreenConvention, string> Conventions => new(
        [Polarity.Height, Polarity.Depth], [GreenConvention.Gl, GreenConvention.Dx], ["normal", "nor_gl", "NormalDX"]);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Conventions))]
    public void ConventionsAndDepthAreToldFromTheDataNotTheName(Polarity polarity, GreenConvention green, string word)
    {
        LoadedMaterial loaded = MaterialFiles.Read(_folder.With(
            ("a_height.png", KnownRelief.Height(128, polarity == Polarity.Depth ? KnownRelief.Inverse : KnownRelief.At)),
            ($"a_{word}.png", KnownRelief.Normals(green, 96))));

        Assert.Equal(new(polarity, Evidence.Measured), loaded.Detection.Polarity);
        Assert.Equal(new(green, Evidence.Measured), loaded.Detection.Green);
        Assert.Equal(KnownRelief.Depth, loaded.Material.Depth, 0.002);
        Assert.Equal(KnownRelief.At(0.3f, 0.7f), loaded.Material.Height.Sample(new Vector2(0.3f, 0.7f)), 0.01);
        Assert.Equal(ImageFiles.LoadData(KnownRelief.Normals(size: 96), "n").Samples, loaded.Material.Normal!.Image.Samples,
            (a, b) => Math.Abs(a - b) <= 1);
    }

    [Fact]
    public void OptionsOverruleTheData()
    {
        _folder.With(("a_height.png", KnownRelief.Height()), ("a_normal.png", KnownRelief.Normals()));
        Material plain = MaterialFiles.Load(_folder.Root);
        LoadedMaterial told = MaterialFiles.Read(_folder.Root, new() { Polarity = Polarity.Depth, Green = GreenConvention.Dx });

        Assert.Equal(65535 - plain.Height.Samples[70], told.Material.Height.Samples[70]);
        Assert.Equal(255 - plain.Normal!.Image[5, 9][1], told.Material.Normal!.Image[5, 9][1]);
        Assert.Contains("white is deep (as told), DirectX normals (as told)", told.Summary);
    }

    [Theory]
    [InlineData(false, "no normal map")]
    [InlineData(true, "weak correlation")]
    public void WithoutEvidenceWhiteIsHighAndFivePercentDeepAndThatIsSaid(bool hasNormals, string reason)
    {
        byte[] unrelated = KnownRelief.Normals(at: (u, v) => MathF.Sin(MathF.Tau * 5 * u) * MathF.Sin(MathF.Tau * 7 * v) / 2);
        _folder.With(("a_height.png", KnownRelief.Height()), (hasNormals ? "a_normal.png" : "a_color.png", unrelated));
        List<string> warnings = [];
        LoadedMaterial loaded = MaterialFiles.Read(_folder.Root, warn: warnings.Add);

        Assert.Equal(0.05f, loaded.Material.Depth);
        Assert.Contains($"white is high (assumed: {reason})", loaded.Summary);
        Assert.Equal(hasNormals, warnings.Exists(warning => warning.Contains("a_normal.png' does not follow")));
    }

    [Fact]
    public void PlanksWhoseReliefRunsOneWayTakeTheirPolarityFromANamedGreen()
    {
        static float Planks(float u, float v) => 0.5f + 0.4f * MathF.Sin(MathF.Tau * 4 * v);
        LoadedMaterial loaded = MaterialFiles.Read(_folder.With(
            ("a_disp.png", KnownRelief.Height(at: (u, v) => 1 - Planks(u, v))),
            ("a_nor_gl.png", KnownRelief.Normals(at: Planks))));
        Assert.Equal((Polarity.Depth, GreenConvention.Gl), (loaded.Detection.Polarity.Value, loaded.Detection.Green?.Value));
    }

    [Fact]
    public void HeightThatIsNamedOverAModelsMaterialIsMeasuredAgainstItsNormalMapAndLiesAsItDoes()
    {
        var mapping = new UvMapping(1, Matrix3x2.CreateScale(3));
        var own = new Material { Normal = new TextureMap(ImageFiles.LoadData(KnownRelief.Normals(), "n")) { Mapping = mapping } };
        _folder.With(("relief.png", KnownRelief.Height(at: KnownRelief.Inverse)));
        LoadedMaterial loaded = MaterialFiles.Apply(own, new() { Height = _folder["relief.png"] });

        Assert.Equal((Polarity.Depth, mapping), (loaded.Detection.Polarity.Value, loaded.Material.HeightMapping));
        Assert.Same(own.Normal, loaded.Material.Normal);
    }
}
