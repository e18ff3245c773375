using System.CommandLine;
using Relievo.Viewer;

namespace Relievo.Cli;

internal static class ViewCommand
{
    public static Command Create()
    {
        var command =
            new Command("view", "Look round a material, model or scene in a window, which follows its files as they change.");
        var output = new Option<string>("--output", "-o")
        {
            HelpName = "DIR",
            Description = "Where screenshots and scene files are saved. By default the current folder.",
        };
        command.Options.Add(output);
        var options = new SceneOptions();
        options.AddTo(command);
        command.SetAction(parsed => ViewerApp.Run(
            options.Read(parsed).Open, parsed.GetValue(output) ?? "",
            new ViewerLog(Terminal.Result, Terminal.Note, Terminal.Warn) { Spell = Terminal.Flags.In }));
        return command;
    }
}
