using System.Text.Json.Nodes;
using Relievo.Assets;

namespace Relievo.Tests;

/// <summary>Casts on triplanar, blended and square-texel materials read back from an export, against their sources.</summary>
public sealed class ExportedStackTests : IDisposable
{
    private static readonly string[] Engines = ["glsl", "hlsl", "unity", "godot"];

    private static readonly Material Stones = new()
    {
        Name = "stones",
        Height = TestFields.Of(32, 24, (x, y) => 9000 + 700 * x + (x * x * 131 + y * y * 977) % 9000),
        Depth = 0.07f,
        Tiling = new(2, 3),
    };

    // Smaller than the stones and deeper, so that resampling narrows the range from which the span was derived.
    private static readonly Material Gravel = StackCases.Dunes with { Height = TestFields.Noise(13, 7), Depth = 0.11f };

    private static readonly Material Paint = new() { Depth = 0 };

    private static readonly Dictionary<string, Material> Stacks = new()
    {
        ["triplanar"] = Stones with { Mapping = MappingMode.Triplanar, Sharpness = 1.7f, DoubleSided = true },
        ["triplanar in the mesh's space, cut out"] = Gravel with
        {
            HeightMapping = UvMapping.Default,
            Mapping = MappingMode.Triplanar,
            Space = MappingSpace.Mesh,
            Opacity = Stage.Map(8, (x, y) => new Vector3((x / 2 + y / 4) % 2)),
        },
        ["grey mask"] = Stones with { Blend = new Blend([Gravel]) { Mask = StackCases.Mask(1) } },
        ["splat map"] = Stones with
        {
            Mapping = MappingMode.Triplanar,
            Blend = new Blend([Gravel, Paint, Stones with { Level = 0.5f }]) { Mask = StackCases.Mask(3) },
        },
        ["vertex colours"] = Paint with { Blend = new Blend([Stones, Gravel]) { Source = BlendSource.VertexColors } },
        ["slopes"] = Stones with
        {
            Mapping = MappingMode.Triplanar,
            Blend = new Blend([Gravel, Paint]) { Source = BlendSource.Slope, Slopes = [12, 47], SlopeBand = 33 },
        },
    };

    private static readonly Mesh Hills = WithColors(StackCases.Terrain(8));

    private readonly ScratchFolder _folder = new();

    public static MatrixTheoryData<string, string> EachEngineAndStack => new(Engines, Stacks.Keys);

    public static MatrixTheoryData<string, EdgeMode> EachEngineAndEdge => new(Engines, Enum.GetValues<EdgeMode>());

    private string SettingsJson => File.ReadAllText(_folder["settings.json"]);

    [Theory]
    [MemberData(nameof(EachEngineAndStack))]
    public void ShotsLandWhereTheyDoOnTheSourceToTheBit(string engine, string kind)
    {
        Material source = Stacks[kind];
        MeshHit[] expected = Shots(source);
        Assert.Equal(expected, Shots(ExportedRelief.Load(Export(engine, source))));

        // Every layer is hit, so none can be wrong unseen.
        Assert.Equal(source.AllLayers.Count(), expected.Where(hit => hit.Found).DistinctBy(hit => hit.Layer).Count());
    }

    [Theory]
    [MemberData(nameof(EachEngineAndEdge))]
    public void ShotsAtSquareTexelsLandWhereTheyDoOnTheSource(string engine, EdgeMode edges)
    {
        Material source = Stones with { Filter = TexelFilter.Nearest, Edges = edges, Tiling = new(1, 1.25f) };
        Assert.Equal(Shots(source), Shots(ExportedRelief.Load(Export(engine, source))));

        // A larger map has the export enlarge the heights. The boxes are the same, but the search rounds differently.
        // Edges that do not wrap keep hits half a height texel inside the border, which is less once the heights are enlarged.
        // The export's shader then shows more of the map there than the source does, so the holes keep clear of the border.
        static bool IsHole(int x, int y) => x is >= 3 and < 93 && y is >= 3 and < 93 && (x / 5 + y / 7) % 3 == 0;
        source = source with { Opacity = Stage.Map(96, (x, y) => new Vector3(IsHole(x, y) ? 0 : 1)) };
        Material read = ExportedRelief.Load(Export(engine, source));
        Assert.Equal(96, read.Height.Width);
        MeshHit[] expected = Shots(source);
        Assert.InRange(expected.Count(hit => hit.Found), 100, expected.Length);
        Assert.All(expected.Zip(Shots(read)), pair =>
        {
            Assert.Equal(pair.First.Found, pair.Second.Found);
            Assert.Equal(pair.First.Distance, pair.Second.Distance, 1e-5);
            Assert.Equal(pair.First.Normal, pair.Second.Normal);
        });
    }

    [Fact]
    public void EnginesTexelsServeForABlendAndAMissingMaskIsNamed()
    {
        Material source = Stacks["splat map"];
        Export("glsl", source);
        PixelImage<byte> heights = ImageFiles.LoadData(_folder["relief_heights.png"]);
        PixelImage<byte> mask = ImageFiles.LoadData(_folder["relief_mask.png"]);
        Assert.Equal(Shots(source), Shots(ExportedRelief.FromBlendTextures(SettingsJson, heights, mask)));

        Assert.Contains("relief_mask", Refusal(() => ExportedRelief.FromTextures(SettingsJson, heights)));
        Assert.Contains("32×96", Refusal(() => ExportedRelief.FromBlendTextures(SettingsJson, mask, mask)));
        File.Delete(_folder["relief_mask.png"]);
        Assert.Contains("relief_mask.png", Refusal(() => ExportedRelief.Load(_folder.Root)));
    }

    [Fact]
    public void CopyKeepsTheExportsSurfaceUntilItsShapeIsChanged()
    {
        Material source = Stacks["slopes"];
        Material read = ExportedRelief.Load(Export("glsl", source));
        Assert.Equal(Shots(source), Shots(read with { Name = "renamed" }));

        Assert.Equal(source.Sharpness, read.Sharpness, 1e-4);
        Assert.Equal(source.Blend!.SlopeBand, read.Blend!.SlopeBand, 1e-3);
        Assert.All(source.Blend.Slopes!.Zip(read.Blend.Slopes!), pair => Assert.Equal(pair.First, pair.Second, 1e-3));
        Assert.Equal(5 * Stones.Height.Top, (read with { Depth = 5, Level = 0 }).Offsets.Highest);
    }

    [Theory]
    [InlineData("reliefStack")]
    [InlineData("reliefDepths")]
    [InlineData("reliefOffsetsV")]
    [InlineData("reliefSlopeRates")]
    public void MissingUniformIsNamed(string name)
    {
        Export("glsl", Stacks["slopes"]);
        JsonNode settings = JsonNode.Parse(SettingsJson)!;
        Assert.True(settings["uniforms"]!.AsObject().Remove(name));
        File.WriteAllText(_folder["settings.json"], settings.ToJsonString());
        Assert.Contains(name, Refusal(() => ExportedRelief.Load(_folder.Root)));
    }

    [Fact]
    public void DamagedGodotArrayIsNamedOrReadWhole()
    {
        Material intact = ExportedRelief.Load(Export("godot", Stacks["grey mask"]));
        byte[] whole = File.ReadAllBytes(_folder["relief_heights.ctexarray"]);
        int refused = 0;
        foreach (byte[] damaged in Damaged(whole))
        {
            File.WriteAllBytes(_folder["relief_heights.ctexarray"], damaged);
            try
            {
                Material read = ExportedRelief.Load(_folder.Root);
                Assert.Equal(intact.Height.Samples, read.Height.Samples);
                Assert.Equal(intact.Blend!.Layers[0].Height.Samples, read.Blend!.Layers[0].Height.Samples);
            }
            catch (InputException failure)
            {
                Assert.Contains(_folder.Root, failure.Message);
                refused++;
            }
        }

        Assert.True(refused > 100);
    }

    [Fact]
    public void LayersMayStandTallerThanATexture()
    {
        Material strip = Stones with { Height = TestFields.Noise(2, 8192) };
        Material source = strip with { Blend = new Blend([strip, strip]) { Source = BlendSource.VertexColors } };
        Assert.Equal(strip.Height.Samples, ExportedRelief.Load(Export("glsl", source)).Blend!.Layers[1].Height.Samples);
    }

    public void Dispose() => _folder.Dispose();

    private static string Refusal(Func<Material> read) => Assert.Throws<InputException>(read).Message;

    // Each byte of the headers inverted, and the file cut at a hundred lengths.
    private static IEnumerable<byte[]> Damaged(byte[] whole)
    {
        for (int i = 0; i < 100; i++)
        {
            byte[] inverted = [.. whole];
            inverted[i] ^= byte.MaxValue;
            yield return inverted;
            yield return whole[..(i * whole.Length / 100)];
        }
    }

    private static Mesh WithColors(Mesh mesh) =>
        mesh with { Colors = Array.ConvertAll(mesh.Uvs, uv => new Vector3(uv.X * uv.X, uv.Y * uv.Y, 0)) };

    private static SceneObject Placed(Material material) =>
        new(Hills, material) { Transform = Matrix4x4.CreateRotationY(0.3f) * Matrix4x4.CreateTranslation(0.1f, 0, 0.2f) };

    // From above, from below, and from near the surface, where some start inside the relief.
    private static MeshHit[] Shots(Material material)
    {
        var tracer = new MeshTracer(Placed(material));
        var random = new Random(1);
        float[] gunHeights = [2, 1, -1, 0];
        return [.. Enumerable.Range(0, 1200).Select(shot =>
        {
            Vector3 gun = OnGround() with { Y = gunHeights[shot % gunHeights.Length] };
            return tracer.Cast(gun, OnGround() - gun);
        })];

        Vector3 OnGround() => new(2 * random.NextSingle() - 1, 0, 2 * random.NextSingle() - 1);
    }

    private string Export(string engine, Material material)
    {
        new EngineExport(Engine.All.Single(each => each.Name == engine), _folder.Root)
            .Write(new Scene { Objects = [Placed(material)] }, new RenderSettings());
        return _folder.Root;
    }
}
