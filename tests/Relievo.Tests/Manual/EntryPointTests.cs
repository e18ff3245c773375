using System.Text.RegularExpressions;
using Relievo.Assets;
using Relievo.Cli;
using Relievo.Rendering;

namespace Relievo.Tests;

/// <summary>What a C# program does in place of the tool's commands.</summary>
public sealed partial class EntryPointTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly List<WorkProgress> _reports = [];

    public EntryPointTests() => _folder.With(
        ("in/a/height.png", KnownRelief.Height()), ("in/a/normal.png", KnownRelief.Normals()),
        ("in/b/height.png", KnownRelief.Height()));

    private Scene Wall => SceneFiles.Load(_folder["in/a"]).At();

    public void Dispose()
    {
        _folder.Dispose();
        _stop.Dispose();
    }

    [Fact]
    public void InspectGivesWhatTheToolPrints()
    {
        InspectionResult result = Inspector.Inspect(_folder["in/a"], null, Watch(), _stop.Token);
        MaterialReport report = Assert.Single(result.Materials);
        Assert.Equal(("height.png", "normal.png"), (report.Files["height"], report.Files["normal"]));
        Assert.Equal(Polarity.Height, report.Polarity);
        Assert.Contains($"\"levels\": {report.Levels},", Tool.Run("inspect", _folder["in/a"], "--json").Output);

        var inverted = new MaterialOptions { Polarity = Polarity.Depth };
        Assert.Equal(Polarity.Depth, Inspector.Inspect(_folder["in/a"], inverted, null, _stop.Token).Materials[0].Polarity);
        _stop.Cancel();
        Assert.Throws<OperationCanceledException>(() => Inspector.Inspect(_folder["in/a"], null, null, _stop.Token));
    }

    [Fact]
    public void ACancelledBakeKeepsWhatIsFinishedAndTheNextDoesTheRest()
    {
        var options = new BakeOptions { Maps = [BakedMap.Cones] };
        Watcher untilOne = Watch(stopAt: report => report.Kind == ProgressKind.Finished);
        Assert.Throws<OperationCanceledException>(() =>
            Baker.Bake([_folder["in"]], _folder["out"], options, untilOne, _stop.Token));

        _reports.Clear();
        BakeResult result = Baker.Bake([_folder["in"]], _folder["out"], options, Watch(), TestContext.Current.CancellationToken);
        Assert.Equal([0, 2], result.Materials.Select(material => material.Files.Count));
        Assert.All(result.Materials[1].Files, file => Assert.True(File.Exists(file)));
        AssertFractionsRise();
    }

    [Fact]
    public void ACancelledExportWritesNothing()
    {
        var options = new ExportOptions(ExportTarget.Glsl);
        Assert.Throws<OperationCanceledException>(() =>
            Exporter.Export(Wall, _folder["out"], options, Watch(stopAt: _ => _reports.Count > 1), _stop.Token));
        Assert.False(Directory.Exists(_folder["out"]));

        ExportResult result = Exporter.Export(Wall, _folder["out"], options, null, TestContext.Current.CancellationToken);
        Assert.All(result.Files, file => Assert.True(File.Exists(file)));
        HeightField exported = ExportedRelief.Load(_folder["out"]).Height;
        Assert.Equal(Wall.Objects[0].Material.Height.Samples.ToArray(), exported.Samples.ToArray());
    }

    [Theory]
    [InlineData(ExportTarget.Godot, 9)]
    [InlineData(ExportTarget.Unity, 9)]
    [InlineData(ExportTarget.Glsl, 7)]
    [InlineData(ExportTarget.Gltf, 3)]
    public void AnExportOfOneMaterialStopsAtAnyOfItsSteps(ExportTarget target, int leastSteps)
    {
        Scene scene = Wall;
        var options = new ExportOptions(target);
        Exporter.Export(scene, _folder["whole"], options, Watch(), _stop.Token);
        List<WorkProgress> steps = _reports.FindAll(report => report.Kind == ProgressKind.Step);
        Assert.InRange(steps.Count, leastSteps, 20);
        Assert.All(steps, step => Assert.InRange(step.Fraction!.Value, 0, 1));
        AssertFractionsRise();

        foreach (WorkProgress last in steps)
        {
            using var stop = new CancellationTokenSource();
            List<WorkProgress> after = [];
            var watcher = new Watcher(report =>
            {
                if (stop.IsCancellationRequested)
                {
                    after.Add(report);
                }
                else if (report.Text == last.Text)
                {
                    stop.Cancel();
                }
            });
            Assert.Throws<OperationCanceledException>(() => Exporter.Export(scene, _folder["out"], options, watcher, stop.Token));
            Assert.False(Directory.Exists(_folder["out"]));

            // Another thread may have been about to report a texture of its own.
            Assert.All(after, report => Assert.StartsWith("encoding", report.Text));
        }
    }

    [Fact]
    public void EveryEngineIsATarget() => Assert.Equal(Engine.All.Select(engine => engine.Name), Names.All<ExportTarget>());

    [Fact]
    public void CompareStopsWhenAskedAndLeavesTheRendererUsable()
    {
        var options = new CompareOptions { Settings = Stage.Plain with { Width = 32, Height = 18, Shadows = ShadowMode.Off } };
        Scene scene = Wall;
        Assert.Throws<OperationCanceledException>(() => Stage.Run(renderer =>
            renderer.Compare(scene, options, Watch(stopAt: _ => _reports.Count == 2), _stop.Token)));
        Assert.Equal(2, _reports.Count);

        _reports.Clear();
        ComparisonResult result = Stage.Run(renderer => renderer.Compare(scene, options, Watch(), CancellationToken.None));
        Assert.Equal(0, result.Rows.First(row => row.Settings.Technique == Technique.Exact).WrongPercent);
        Assert.InRange(result.Cheapest!.WrongPercent, 0, options.MaxWrongPercent);
        Assert.Contains(result.Cheapest.Label, File.ReadAllText(ComparisonReport.Write(result, _folder["report"], "wall")[0]));
        AssertFractionsRise();
    }

    [Fact]
    public void TheLibraryNamesASettingAndTheToolItsFlag()
    {
        _folder.With(("bare/color.png", KnownRelief.Normals()), ("bare/normal.png", KnownRelief.Normals()));
        Assert.Contains("`height: FILE`", Assert.Throws<InputException>(() => MaterialFiles.Load(_folder["bare"])).Message);
        Assert.Contains(" --height FILE", Tool.Run("inspect", _folder["bare"]).Error);
        Assert.Equal("'`notes`' has --depth", new Flags(flag => flag == "--depth").In("'`notes`' has `depth`"));
    }

    // The comparison's report advises on command lines, by design.
    [Fact]
    public void NoLibraryMessageNamesAFlag() => Assert.Empty(
        from file in Directory.EnumerateFiles(Path.Combine(Repository.Root, "src"), "*.cs", SearchOption.AllDirectories)
        where !ToolOrReport().IsMatch(Path.GetRelativePath(Repository.Root, file))
        from line in File.ReadLines(file)
        where FlagInText().IsMatch(line)
        select $"{Path.GetFileName(file)} should write `name: VALUE`, which the tool turns into its flag: {line.Trim()}");

    private Watcher Watch(Func<WorkProgress, bool>? stopAt = null) => new(report =>
    {
        _reports.Add(report);
        if (stopAt?.Invoke(report) == true)
        {
            _stop.Cancel();
        }
    });

    private void AssertFractionsRise()
    {
        double[] fractions = [.. _reports.Select(report => report.Fraction).OfType<double>()];
        Assert.Equal(fractions.Order(), fractions);
        Assert.InRange(fractions[0], 0, 0.1);
        Assert.InRange(fractions[^1], 0.5, 1);
    }

    [GeneratedRegex(@"Relievo\.(Cli|Viewer)|[\\/]obj[\\/]|Measurement\.cs|ComparisonAdvice\.cs")]
    private static partial Regex ToolOrReport();

    [GeneratedRegex(@"^(?!\s*//)[^""]*""(.*[ (""])?--[a-z{]")]
    private static partial Regex FlagInText();

    private sealed class Watcher(Action<WorkProgress> take) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value) => take(value);
    }
}
