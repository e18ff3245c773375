using System.Text.Json.Nodes;
using Relievo.Assets;
using static Relievo.Tests.ModelSamples;

namespace Relievo.Tests;

/// <summary>What counts as a library, on which inspect, bake and export must agree.</summary>
public sealed class LibraryTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("rock/rock_h.png=h", "gate_h.png=o", "gate rock")]
    [InlineData("wall_height.png=h", "gate_h.png=o", "gate wall_height")]
    [InlineData("wall_n.png=xyzh wall_col.png=rgb", "gate_h.png=o", "gate wall_n")]
    [InlineData("height.png=h color.png=rgb", "height.png=o color.png=rgb", "gate height")]
    [InlineData("rock/rock_h.png=h moss/moss_n.png=xyzh", null, "moss rock")]
    [InlineData("Oak_1K/oak_height.png=h Oak_2K/oak_height.png=h", null, "Oak_1K Oak_2K")]

    // A zip beside its own unpacked copy: in a folder of its name, in another, in place, and edited.
    [InlineData("gate/height.png=h rock/rock_h.png=h", "height.png=o", "gate rock")]
    [InlineData("Door/door_h.png=o rock/rock_h.png=h", "Door/door_h.png=o Door/door_col.png=rgb", "Door rock")]
    [InlineData("gate_old/height.png=o rock/rock_h.png=h", "textures/height.png=o", "gate_old rock")]
    [InlineData("height.png=h color.png=rgb", "height.png=h color.png=rgb", "lib")]
    [InlineData("gate_height.png=h", "gate_height.png=o", "lib")]

    // One material with extras, or sorted into folders.
    [InlineData("wall_height.png=h", "photo.png=rgb", "lib")]
    [InlineData("wall_height.png=h wall_color.png=rgb reference/photo.png=rgb", null, "lib")]
    [InlineData("disp/wall_height.png=h diff/wall_color.png=rgb", null, "lib")]
    public void EveryCommandFindsTheSameMaterials(string unpacked, string? zipped, string expected)
    {
        string library = Library(unpacked, zipped);
        IEnumerable<string> baked = Baker.Bake([library], _folder["out"], new() { Maps = [BakedMap.Normal] }, null, Token)
            .Materials.Select(material => Path.GetFileName(material.Description).Split('.')[0]);
        IEnumerable<string> inspected =
            Inspector.Inspect(library, null, null, Token).Materials.Select(report => report.Material.Name);
        List<string> warnings = [];
        IEnumerable<string> exported = ExportInput.Load(Request(library), _ => { }, warnings.Add)
            .Scene.Objects.Select(placed => placed.Material.Name);

        Assert.All([baked, inspected, exported], names => Assert.Equal(expected.Split(' '), names.Order(StringComparer.Ordinal)));
        Assert.Empty(warnings);
    }

    [Fact]
    public void ResolutionsAreOneMaterialButEachIsBaked()
    {
        string library = Library("1K/wall_1K_height.png=h 2K/wall_2K_height.png=h", null);
        Assert.Single(Inspector.Inspect(library, null, null, Token).Materials);

        BakeResult baked = Baker.Bake([library], _folder["out"], new() { Maps = [BakedMap.Normal] }, null, Token);
        Assert.Equal(["1K.baked.json", "2K.baked.json"], baked.Materials.Select(each => Path.GetFileName(each.Description)));
    }

    [Theory]
    [InlineData("rock/rock_h.png=h", "gate_h.png=o", "gate.zip'")]
    [InlineData("wall_height.png=h", "gate_h.png=o", "gate.zip'")]
    [InlineData("rock/rock_h.png=h moss/moss_n.png=xyzh", null, "moss'")]
    public void TakingOneMaterialNamesTheOthers(string unpacked, string? zipped, string other)
    {
        List<string> warnings = [];
        LoadedMaterial loaded = MaterialFiles.Read(Library(unpacked, zipped), warn: warnings.Add);
        Assert.Equal("other-materials", Assert.Single(loaded.Findings).Code);
        Assert.Matches($"is used, and not '[^']*{other}\\.", Assert.Single(warnings));
        Assert.Empty(MaterialFiles.Read(_folder["lib"], new() { Height = loaded[MapRole.Height]!.File.Name }).Findings);
    }

    [Fact]
    public void AModelWithFoldersOfTexturesAndAMaterialPickedByItsColourAreNoLibraries()
    {
        string library = Library("a/a_color.png=rgb b/b_color.png=rgb", null);
        File.WriteAllText(_folder["lib/model.obj"], SquareObj);
        Assert.Equal("model.obj", Assert.Single(Inspector.Inspect(library, null, null, Token).Details.Objects).Name);

        Library("a/a_height.png=h b/b_height.png=o", null);
        MaterialReport picked = Assert.Single(Inspector.Inspect(library, new() { Color = "b_color.png" }, null, Token).Materials);
        Assert.Equal("b/b_height.png", picked.Files["height"]);
    }

    [Fact]
    public void InspectCarriesOnPastAMaterialThatCannotBeRead()
    {
        string library = Library("a/height.png=h c/height.png=o", null);
        _folder.With(("lib/b/height.png", KnownRelief.Height()[..200]));
        ToolResult text = Tool.Run("inspect", library);
        Assert.Equal((0, ""), (text.ExitCode, text.Error));
        Assert.Matches(@"(?s)Material a\s+from.*Skipped.*damaged.*Material c.*3 materials: .* 1 unreadable\.", text.Output);

        JsonNode json = JsonNode.Parse(Tool.Run("inspect", library, "--json", "--depth", "0.25").Output)!;
        Assert.Equal(
            [(Path.Combine(library, "a"), 0.25), (Path.Combine(library, "c"), 0.25)],
            json["materials"]!.AsArray().Select(each => ((string)each!["source"]!, (double)each["depth"]!["value"]!)));
        Assert.Contains(json["warnings"]!.AsArray(), warning => (string)warning!["code"]! == "unreadable");

        _folder.With(("lib/a/height.png", [1]), ("lib/c/height.png", [1]));
        AssertRefused(() => Inspector.Inspect(library, null, null, Token), "none of the library's 3 materials");
    }

    [Fact]
    public void InspectReportsEachMaterialAndStopsBetweenThem()
    {
        string library = Library("a_height.png=h b_height.png=o c_height.png=h d_height.png=o", null);
        var inverted = new MaterialOptions { Polarity = Polarity.Depth };
        Assert.Equal(
            [.. "abcd".Select(name => ($"{name}_height.png", Polarity.Depth))],
            Inspector.Inspect(library, inverted, null, Token).Materials.Select(each => (each.Files["height"], each.Polarity)));

        using var stop = new CancellationTokenSource();
        var progress = new StopAtSecondStep(stop);
        Assert.Throws<OperationCanceledException>(() => Inspector.Inspect(library, null, progress, stop.Token));
        Assert.Equal([("[1/4] inspecting: a_height", 0), ("[2/4] inspecting: b_height", 0.25)], progress.Steps);
    }

    private static SceneRequest Request(string input) => new(input, new Dictionary<string, IReadOnlyList<string>>());

    private string Library(string unpacked, string? zipped)
    {
        _folder.With(PaintedMaps.Files(unpacked).Select(file => ("lib/" + file.Name, file.Content)));
        if (zipped is not null)
        {
            _folder.With(("lib/gate.zip", Containers.Zip(PaintedMaps.Files(zipped))));
        }

        return _folder["lib"];
    }

    private sealed class StopAtSecondStep(CancellationTokenSource stop) : IProgress<WorkProgress>
    {
        public List<(string, double?)> Steps { get; } = [];

        public void Report(WorkProgress value)
        {
            Steps.Add((value.Text, value.Fraction));
            if (Steps.Count == 2)
            {
                stop.Cancel();
            }
        }
    }
}
