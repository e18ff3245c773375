using System.CommandLine;
using Relievo.Assets;
using Relievo.Reports;

namespace Relievo.Cli;

internal static class InspectCommand
{
    public static Command Create()
    {
        var command = new Command("inspect", "Show which maps were found, what was decided about them, and their faults.");
        var json = new Option<bool>("--json") { Description = "Print JSON, for scripts." };
        command.Options.Add(json);
        var options = new SceneOptions { Groups = OptionGroups.Material | OptionGroups.Terrain | OptionGroups.Mesh };
        options.AddTo(command);

        command.SetAction(parsed =>
        {
            IEnumerable<Inspection> parts =
                Inspector.InspectParts(options.Read(parsed), new TerminalProgress()).Select(Terminal.Flags.In);
            if (parsed.GetValue(json))
            {
                string text = InspectionJson.Write(parts);
                Terminal.Progress("");
                Console.Out.Write(text);
            }
            else
            {
                Terminal.Results(InspectionText.Lines(parts));
            }
        });
        return command;
    }
}
