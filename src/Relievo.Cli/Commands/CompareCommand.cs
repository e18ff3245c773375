using System.CommandLine;
using System.Globalization;
using Relievo.Assets;
using Relievo.Rendering;
using Relievo.Reports;
using Relievo.Scenes;

namespace Relievo.Cli;

internal static class CompareCommand
{
    public static Command Create()
    {
        var command = new Command("compare", "Measure what each technique gets wrong and costs, and advise on which to use.");
        var output = new Option<string>("--output", "-o")
        {
            Required = true,
            HelpName = "DIR",
            Description = "The folder for compare.html, compare.png and compare.json.",
        };
        var maxWrong = new Option<string>("--max-wrong")
        {
            HelpName = "PERCENT",
            Description = "The share of wrong pixels that the advice may accept: 0.1 or 0.1% is one in a thousand. By default 1.",
        };
        Array.ForEach<Option>([output, maxWrong], command.Options.Add);

        // Shadows, fading and extra samples would blur both what a search gets wrong and what it costs.
        var options = new SceneOptions
        {
            Except = ["technique", "view"],
            Defaults = { ["size"] = "960x540", ["samples"] = "1", ["shadows"] = "off", ["lod"] = "off" },
        };
        options.AddTo(command);

        command.SetAction(parsed =>
        {
            double limit = Percent(parsed.GetValue(maxWrong) ?? "1");
            SceneRequest request = options.Read(parsed);
            LoadedScene scene = request.Load(Terminal.Note, Terminal.Warn);
            var files = new ComparisonFiles(parsed.GetValue(output)!, scene.SourceFiles);

            using GraphicsContext context = GraphicsContext.CreateHidden();
            using var renderer = new SceneRenderer(context.GetProcAddress) { Warn = Terminal.WarnOnce };
            var compare = new CompareOptions { Settings = scene.Settings, MaxWrongPercent = limit };
            Comparison comparison = renderer.Compare(ComparedScene.Of(scene.Timeline), compare, new TerminalProgress()).Details;
            comparison = comparison with { Warnings = [.. comparison.Warnings.Select(Terminal.Flags.In)] };

            Terminal.Progress("writing the report", 1);
            string[] paths = files.Write(comparison, ComparisonFiles.SubjectName(request.Input, comparison));
            Terminal.Results([.. ComparisonText.Lines(comparison), "", .. paths]);
        });
        return command;
    }

    private static double Percent(string text) =>
        double.TryParse(text.TrimEnd('%'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && value is >= 0 and <= 100
            ? value
            : throw new InputException($"--max-wrong takes a percentage from 0 to 100, such as 0.5, not {Spelling.Quote(text)}.");
}
