using System.Text.Json.Nodes;
using Relievo.Assets;

namespace Relievo.Tests;

public sealed class InspectTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(null)]
    [InlineData("narrow-range")]
    [InlineData("terracing")]
    [InlineData("compression-noise")]
    [InlineData("seam")]
    [InlineData("normal-mismatch")]
    [InlineData("float-range")]
    [InlineData("flat")]
    public void EachFaultIsFoundAloneAndHasARemedy(string? fault)
    {
        static byte[] EightBits(int size) => KnownRelief.Png(size, (u, v) => [KnownRelief.At(u, v)]);
        _folder.With(("a_height.png", fault switch
        {
            "narrow-range" => KnownRelief.Height(at: (u, v) => 0.35f + KnownRelief.At(u, v) / 4),
            "terracing" => ImageFiles.EncodePng(ImageFiles.LoadSamples(
                KnownRelief.Png(1024, (u, v) => [0.5f + 0.4f * MathF.Sin(MathF.Tau * u) * MathF.Sin(MathF.Tau * v)]),
                "as 16 bits")),
            "compression-noise" => ImageFiles.EncodeJpeg(ImageFiles.LoadColor(EightBits(64), "a")),
            "seam" => KnownRelief.Height(at: (u, v) => KnownRelief.At(0.8f * u, v)),
            "float-range" => [.. "Pf 2 2 -1\n"u8, .. new float[] { -1, 3, 3, -1 }.SelectMany(BitConverter.GetBytes)],
            "flat" => KnownRelief.Height(at: (_, _) => 0.5f),
            _ => EightBits(64),
        }));
        if (fault == "normal-mismatch")
        {
            _folder.With(("a_normal.png", KnownRelief.Normals(at: (u, v) => MathF.Sin(MathF.Tau * (5 * u + 7 * v)))));
        }

        var inspection = Inspection.Of(SceneFiles.Open(_folder.Root));
        IReadOnlyList<Finding> findings = Assert.Single(inspection.Materials).Findings;
        Assert.Equal(fault is null ? [] : [fault], findings.Concat(inspection.Findings).Select(finding => finding.Code));
        Assert.Contains(InspectionText.Lines(inspection), line => line.Contains(fault is null ? "No faults found" : "remedy:"));
    }

    [Fact]
    public void JsonGivesTheMapsAndEachDecisionWithItsEvidence()
    {
        const string Name = "Mauer 'süd' 庭";
        _folder.With(
            ($"{Name}/a_height.png", KnownRelief.Height(at: (u, v) => 0.6f - KnownRelief.At(u, v) / 4)),
            ($"{Name}/a_normal.png", KnownRelief.Normals(GreenConvention.Dx)), ($"{Name}/preview.png", KnownRelief.Height()));
        ToolResult result = Tool.Run("inspect", _folder[Name], "--json", "--depth", "0.3");

        Assert.Equal((0, ""), (result.ExitCode, result.Error));
        JsonNode report = JsonNode.Parse(result.Output)!, material = report["materials"]![0]!;
        string Decision(string key) => $"{material[key]!["value"]} {material[key]!["evidence"]}";
        Assert.Equal(
            ["depth measured", "dx measured", "0.3 option"], [Decision("polarity"), Decision("green"), Decision("depth")]);
        Assert.Equal((Name, "preview.png"), ((string)material["name"]!, (string)material["unused"]![0]!));
        Assert.Equal(
            ("a_height.png", 16), ((string)material["maps"]!["height"]!["file"]!, (int)material["maps"]!["height"]!["bits"]!));
        Assert.Equal((1, "narrow-range"), ((int)report["version"]!, (string)report["warnings"]![0]!["code"]!));
    }

    [Fact]
    public void ANarrowRangeIsNoFaultWhenTheDepthWasMeasuredOnIt()
    {
        _folder.With(
            ("a_height.png", KnownRelief.Height(at: (u, v) => KnownRelief.At(u, v) / 4)),
            ("a_normal.png", KnownRelief.Normals()));
        var inspection = Inspection.Of(SceneFiles.Open(_folder.Root));

        // A quarter of the range at four times the depth is the relief that the normals were made from.
        Assert.Equal(4 * KnownRelief.Depth, Assert.Single(inspection.Materials).Material.Depth, 0.01);
        Assert.Matches("(?s)the depth allows for that.*No faults found", string.Join('\n', InspectionText.Lines(inspection)));
    }

    [Fact]
    public void AFaintCorrelationConfirmsThatWhiteIsHighAsTheManualSays()
    {
        _folder.With(
            ("a_height.png", KnownRelief.Height(at: (u, v) => 0.45f * KnownRelief.At(u, v) + 0.55f * PaintedMaps.Other(u, v))),
            ("a_normal.png", KnownRelief.Normals()));
        Detection detection = MaterialFiles.Read(_folder.Root).Detection;

        Assert.InRange(detection.Fit!.Red, 0.2, 0.5);
        Assert.Equal((Evidence.Measured, Evidence.Assumed), (detection.Polarity.Evidence, detection.Depth.Evidence));
        string page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "materials.md"));
        Assert.Contains("| 0.2 for high, 0.5 for deep |", page);
    }

    [Theory]
    [InlineData("wall.json.txt", " { \"version\": 1 }", "scene file, end its name with .json")]
    [InlineData("wall.obj.txt", "v 0 0 0", "not an image or a zip, and is not named as a scene file (.json) or a model")]
    [InlineData("wall.png", "v 0 0 0", "not an image of a known format")]
    [InlineData("wall.txt", "<html>", "web page")]
    public void AFileOfNoKnownKindIsToldWhatItCouldHaveBeen(string name, string content, string advice)
    {
        File.WriteAllText(_folder[name], content);
        ModelSamples.AssertRefused(() => SceneFiles.Load(_folder[name]), name, advice);
    }

    [Fact]
    public void ModelIsDescribedAndItsLackOfReliefPointedOut()
    {
        File.WriteAllText(_folder["quad.obj"], "v 0 0 0\nv 2 0 0\nv 2 3 0\nv 0 3 0\nf 1 2 3 4\n");
        string text = string.Join('\n', InspectionText.Lines(Inspection.Of(SceneFiles.Open(_folder["quad.obj"]))));
        Assert.Matches(@"Object quad.obj\s+triangles\s+2\s+size\s+2 × 3 × 0(?s:.*)no relief", text);
    }

    [Fact]
    public void SceneListsItsObjectsAndEachMaterialOnceAndPlainOnesAreNoFault()
    {
        _folder.With(("hills.png", KnownRelief.Height()));
        File.WriteAllText(_folder["scene.json"], """
            { "version": 1, "materials": { "m": { "source": "hills.png" } }, "objects": [
              { "mesh": "plane", "material": "m" }, { "mesh": "cube", "material": "m", "scale": 2 }, { "mesh": "sphere" } ] }
            """);
        var inspection = Inspection.Of(SceneFiles.Open(_folder["scene.json"]));

        Assert.Equal(["hills", "plain"], inspection.Materials.Select(each => each.Material.Name));
        Assert.Matches(@"cube +12 +2 × 2 × 2 +hills(?s:.*)No faults found", string.Join('\n', InspectionText.Lines(inspection)));
    }

    [Fact]
    public void DamagedMapEndsTheToolWithOneLineAndStatusTwo()
    {
        ToolResult result = Tool.Run("inspect", _folder.With(("a_height.png", KnownRelief.Height()[..200])), "--json");
        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Matches(@"\Aerror: '.*a_height.png' is damaged or cut short .*\r?\n\z", result.Error);
    }
}
