using System.CommandLine;
using Relievo.Assets;

namespace Relievo.Cli;

internal static class InspectCommand
{
    public static Command Create()
    {
        var command = new Command("inspect", "Show which maps were found, what was decided about them, and their faults.");
        var json = new Option<bool>("--json") { Description = "Print JSON, for scripts." };
        command.Options.Add(json);
        var options =
            new SceneOptions(command, OptionGroups.Input | OptionGroups.Material | OptionGroups.Terrain | OptionGroups.Mesh);

        command.SetAction(parsed =>
        {
            InspectionResult result =
                Inspector.InspectDocument(options.Document(parsed), new TerminalProgress(), CancellationToken.None);
            Inspection inspection = Terminal.Flags.In(result.Details);
            Terminal.Progress("");
            if (parsed.GetValue(json))
            {
                Console.Out.Write(InspectionJson.Write(inspection));
            }
            else
            {
                InspectionText.Lines(inspection).ToList().ForEach(Terminal.Result);
            }
        });
        return command;
    }
}
