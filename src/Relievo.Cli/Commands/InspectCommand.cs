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
            InspectionResult result =
                Inspector.InspectDocument(options.Read(parsed).Open(), new TerminalProgress(), CancellationToken.None);
            Inspection inspection = Terminal.Flags.In(result.Details);
            Terminal.Progress("");
            if (parsed.GetValue(json))
            {
                Console.Out.Write(InspectionJson.Write(inspection));
            }
            else
            {
                Terminal.Results(InspectionText.Lines(inspection));
            }
        });
        return command;
    }
}
