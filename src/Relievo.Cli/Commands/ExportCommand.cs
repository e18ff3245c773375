using System.CommandLine;

namespace Relievo.Cli;

internal static class ExportCommand
{
    public static Command Create() => new("export") { Hidden = true };
}
