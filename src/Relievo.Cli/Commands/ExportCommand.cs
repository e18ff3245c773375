using System.CommandLine;
using Relievo.Assets;
using Relievo.Export;

namespace Relievo.Cli;

internal static class ExportCommand
{
    // They are taken so that a render's command line can be exported as it is.
    private static readonly string[] OnlyForPictures =
        ["--view", "--samples", "--grid", "--shading", "--sky", "--triangle-budget"];

    public static Command Create()
    {
        var command = new Command("export", "Write a material's shader, textures and settings for an engine.");
        string[] engines = [.. Engine.All.Select(known => known.Name)];
        var engine = new Option<string>("--for")
        {
            Required = true,
            HelpName = "ENGINE",
            Description = $"One of {string.Join(", ", engines)}.",
        };
        var output =
            new Option<string>("--output", "-o") { Required = true, HelpName = "DIR", Description = "The folder to write." };
        var force = new Option<bool>("--force") { Description = "Overwrite files in the folder that you have changed." };
        Array.ForEach<Option>([engine, output, force], command.Options.Add);
        var options = new SceneOptions(command);

        command.SetAction(parsed =>
        {
            string name = parsed.GetValue(engine)!;
            Engine target = Engine.Named(name)
                ?? throw new InputException(
                    $"there is no export for {Spelling.Quote(name)}. {Spelling.Advise(name, engines)}");
            LoadedScene scene = options.Load(parsed);
            foreach (string unused in OnlyForPictures.Where(option => options.Has(parsed, option)))
            {
                Terminal.Warn($"{unused} is for Relievo's own pictures, and changes nothing in an export.");
            }

            var export = new EngineExport(target, parsed.GetValue(output)!)
            {
                Force = parsed.GetValue(force),
                Inputs = scene.SourceFiles,
                Warn = Terminal.WarnOnce,
            };
            export.Write(scene.At(), scene.Settings).ToList().ForEach(Terminal.Result);
        });
        return command;
    }
}
