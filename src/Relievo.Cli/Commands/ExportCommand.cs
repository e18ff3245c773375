using System.CommandLine;
using System.Globalization;
using Relievo.Assets;
using Relievo.Export;

namespace Relievo.Cli;

internal static class ExportCommand
{
    // They are taken so that a render's command line can be exported as it is.
    private static readonly string[] OnlyForPictures = ["view", "samples", "grid", "shading", "sky", "triangle-budget"];

    public static Command Create()
    {
        var command = new Command("export", "Write a material, a model, a scene or a folder of materials for an engine.");
        string[] engines = [.. Names.All<ExportTarget>()];
        var engine = new Option<string>("--for")
        {
            Required = true,
            HelpName = "ENGINE",
            Description = $"One of {string.Join(", ", engines)}.",
        };
        var output =
            new Option<string>("--output", "-o") { Required = true, HelpName = "DIR", Description = "The folder to write." };
        var force = new Option<bool>("--force") { Description = "Overwrite files in the folder that you have changed." };
        var reliefSize = new Option<string?>("--relief-size")
        {
            HelpName = "N",
            Description = "Shrink the relief data to at most N texels a side. The other maps keep their size.",
        };
        Array.ForEach<Option>([engine, output, force, reliefSize], command.Options.Add);
        var options = new SceneOptions();
        options.AddTo(command);

        command.SetAction(parsed =>
        {
            string name = parsed.GetValue(engine)!;
            ExportTarget target = Names.Parse<ExportTarget>(name.ToLowerInvariant())
                ?? throw new InputException(
                    $"there is no export for {Spelling.Quote(name)}. {Spelling.Advise(name, engines)}");
            int? size = parsed.GetValue(reliefSize) is string typed ? Size(typed) : null;
            SceneRequest request = options.Read(parsed);
            ExportInput input = ExportInput.Load(request, Terminal.Note, Terminal.Warn);
            foreach (string unused in OnlyForPictures.Where(request.Has))
            {
                Terminal.Warn($"--{unused} is for Relievo's own pictures, and changes nothing in an export.");
            }

            var export = new ExportOptions(target)
            {
                Settings = input.Settings,
                Force = parsed.GetValue(force),
                Inputs = input.SourceFiles,
                ReliefSize = size,
            };
            var progress = new TerminalProgress { ShowsNotes = false };
            ExportResult result = Exporter.Export(input.Scene, parsed.GetValue(output)!, export, progress);
            Terminal.Results(result.Files);
            foreach (string note in result.Notes)
            {
                Terminal.Note(note);
            }
        });
        return command;
    }

    private static int Size(string typed) => int.TryParse(typed, CultureInfo.InvariantCulture, out int size) && size >= 2 ? size
        : throw new InputException($"--relief-size is {Spelling.Quote(typed)}. Give a number of texels from 2 up, such as 512.");
}
