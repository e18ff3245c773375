using Relievo.Assets;
using static Relievo.Tests.PaintedMaps;

namespace Relievo.Tests;

public sealed class LabPbrTests : IDisposable
{
    private const string Blocks = "assets/minecraft/textures/block/";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("b.png=rgb b_n.png=5511 b_s.png=r00")]
    [InlineData($"{Blocks}b.png=rgb {Blocks}b_n.png=551")]
    public void ABlockWithoutReliefIsDrawnFlatAndSaidToBe(string listing)
    {
        InspectedMaterial block = Assert.Single(Inspection.Of(SceneFiles.Open(_folder.Painted(listing))).Materials);
        Assert.Equal((1, 1, true), (block.Material.Height.Bottom, block.Material.Height.Top, block.Loaded!.IsLabPbr));
        Assert.Equal("flat", Assert.Single(block.Findings).Code);
    }

    [Theory]
    [InlineData("b.png=rgb b_n.png=xYrh", true)]
    [InlineData("b_d.png=rgb b_n.png=xyzh b_s.png=r", false)]
    [InlineData("b.png=rgb b_n.png=xyz b_s.png=r b_h.png=h", false)]
    [InlineData("b.png=rgb b_n.png=yyyx b_s.png=r b_h.png=h", false)]
    public void OtherGamesWithTheSameSuffixesAreToldApart(string listing, bool isLabPbr)
    {
        LoadedMaterial loaded = MaterialFiles.Read(_folder.Painted(listing));
        Assert.Equal(isLabPbr, loaded.IsLabPbr);
        Assert.Equal(isLabPbr ? TexelFilter.Nearest : TexelFilter.Linear, loaded.Material.Filter);
        AssertAreTheNormals(loaded.Material.Normal);
    }

    [Theory]
    [InlineData("", TexelFilter.Nearest)]
    [InlineData(", \"filter\": \"linear\"", TexelFilter.Linear)]
    [InlineData(", \"mapping\": \"triplanar\"", TexelFilter.Linear)]
    public void BoxesAreOnlyTheDefault(string keys, TexelFilter filter)
    {
        _folder.Painted("pack/b.png=rgb pack/b_n.png=xYrh");
        _folder.Write("scene.json", $$"""
            { "version": 1, "materials": { "b": { "source": "pack"{{keys}} } },
              "objects": [{ "mesh": "plane", "material": "b" }] }
            """);
        Assert.Equal(filter, SceneFiles.Load(_folder["scene.json"]).At().Objects[0].Material.Filter);
    }

    [Theory]
    [InlineData("m.png", true)]
    [InlineData("m.png", false)]
    [InlineData("m.png m_n.png m_s.png", true)]
    public void AnAnimationGivesItsFirstFrame(string strips, bool hasMcmeta)
    {
        foreach ((string name, byte[] first) in Files("m.png=rgb m_n.png=xY1h m_s.png=r00"))
        {
            PixelImage<byte> frame = ImageFiles.LoadData(first, name);
            int frames = strips.Split(' ').Contains(name) ? 3 : 1;
            ImageFiles.Save(_folder[name], new PixelImage<byte>(
                64, 64 * frames, frame.Channels, [.. frame.Samples, .. new byte[frame.Samples.Length * (frames - 1)]]));
        }

        _folder.Write(hasMcmeta ? "m.png.mcmeta" : "notes.txt", """{ "animation": {} }""");
        LoadedMaterial loaded = MaterialFiles.Read(_folder.Root);

        Assert.Equal(ImageFiles.LoadData(Paint("rgb"), "truth").Samples, loaded.Material.Color!.Image.Samples);
        AssertIsTheRelief(loaded.Material.Height);
        Assert.Equal("animation", Assert.Single(loaded.Findings).Code);
    }

    [Fact]
    public void AWholePacksUnusedFilesAreCutShortForPeopleButNotForScripts()
    {
        byte[] normals = Paint("xyz", size: 4);
        _folder.With([("a_h.png", Paint("h")), .. Enumerable.Range(0, 600).Select(i => ($"block{i}_n.png", normals))]);
        var inspection = Inspection.Of(SceneFiles.Open(_folder.Root));
        string[] lines = [.. InspectionText.Lines(inspection)];

        Assert.InRange(lines.Length, 1, 20);
        Assert.Contains("and 592 more", string.Join(' ', lines.Select(line => line.Trim())));
        Assert.Contains("block599_n.png", InspectionJson.Write(inspection));
    }
}
