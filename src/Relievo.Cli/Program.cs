using System.CommandLine;
using System.CommandLine.Help;
using Relievo;
using Relievo.Cli;
using Relievo.Rendering;

Terminal.UseUnicode();
var root = new Command("relievo", "Exact parallax occlusion mapping: see, measure and export the relief of a height map.")
{
    RenderCommand.Create(),
    ViewCommand.Create(),
    InspectCommand.Create(),
    BakeCommand.Create(),
    CompareCommand.Create(),
    ExportCommand.Create(),
};
root.Options.Add(new HelpOption { Recursive = true, Action = new HelpExamples() });
root.Options.Add(new VersionOption());
Terminal.Flags = new Flags(flag => root.Subcommands.SelectMany(command => command.Options).Any(option => option.Name == flag));

using IDisposable interruption = Interruption.Watch();
try
{
    // A file may well be called '@2x.png', so there are no response files.
    string[] words = args.Length == 0 ? ["--help"] : SceneOptions.SpellSwitchValues(args);
    ParseResult parsed = root.Parse(words, new ParserConfiguration { ResponseFileTokenReplacer = null });
    Usage.Check(parsed);
    return parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
}
catch (Exception failure)
{
    Exception cause = failure is AggregateException several ? several.Flatten().InnerExceptions[0] : failure;
    Terminal.Error(cause switch
    {
        InputException or GraphicsException or IOException => cause.Message,
        OutOfMemoryException => "there is not enough memory. Use smaller maps, a smaller --size or a lower --triangle-budget.",
        _ => $"Relievo has a fault ({cause.GetType().Name}: {cause.Message}). RELIEVO_TRACE=1 shows where, for a bug report.",
    });
    if (Environment.GetEnvironmentVariable("RELIEVO_TRACE") == "1")
    {
        Console.Error.WriteLine(cause);
    }

    return cause is InputException ? 2 : 1;
}
