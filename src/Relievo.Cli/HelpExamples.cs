using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Relievo.Cli;

/// <summary>The usual help, followed by examples: all of a command's, or for the tool the first of each.</summary>
internal sealed class HelpExamples : SynchronousCommandLineAction
{
    private static readonly string[] Examples =
    [
        "render Bricks076C_1K-PNG.zip -o bricks.png",
        "render courtyard -o courtyard.png",
        "render height.png --depth 0.08 --technique occlusion --view error -o error.png",
        "render cobbles --mesh sphere --silhouettes on --frames 48 -o turntable.apng",
        "view materials/cobblestone",
        "view model.glb",
        "inspect Bricks076C_1K-PNG.zip",
        "inspect materials/cobblestone --json",
        "bake materials -o baked",
        "bake height.png --maps normal,ao --depth 0.03 -o maps",
        "compare materials/cobblestone -o report",
        "compare Bricks076C_1K-PNG.zip --max-wrong 0.1 --size 1920x1080 -o report",
        "compare bricks --mesh cylinder --silhouettes on -o report",
        "export materials/cobblestone --for godot -o game/cobblestone",
        "export bricks --for three --mesh cylinder --silhouettes on -o web",
    ];

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        int status = new HelpAction().Invoke(parseResult);
        Command command = parseResult.CommandResult.Command;
        IEnumerable<string> shown = command.Subcommands.Count > 0
            ? Examples.DistinctBy(example => example.Split(' ')[0])
            : Examples.Where(example => example.Split(' ')[0] == command.Name);
        Console.WriteLine(string.Join(Environment.NewLine + "  relievo ", shown.Prepend("Examples:")));
        return status;
    }
}
