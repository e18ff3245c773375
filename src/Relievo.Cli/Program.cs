using System.CommandLine;
using Relievo;
using Relievo.Cli;
using Relievo.Rendering;

var root = new Command("relievo", "Exact parallax occlusion mapping: see, measure and export the relief of a height map.")
{
    RenderCommand.Create(),
    ViewCommand.Create(),
    InspectCommand.Create(),
    BakeCommand.Create(),
    CompareCommand.Create(),
    ExportCommand.Create(),
};
root.Options.Add(new System.CommandLine.Help.HelpOption { Recursive = true });
root.Options.Add(new VersionOption());

try
{
    // A file may well be called '@2x.png', so there are no response files.
    ParseResult parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
    if (parsed.Errors.Count > 0)
    {
        throw new InputException(parsed.Errors[^1].Message);
    }

    return parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
}
catch (Exception failure)
{
    Exception cause = failure is AggregateException several ? several.Flatten().InnerExceptions[0] : failure;
    Terminal.Error(cause is InputException or GraphicsException or IOException ? cause.Message : cause.ToString());
    return cause is InputException ? 2 : 1;
}
