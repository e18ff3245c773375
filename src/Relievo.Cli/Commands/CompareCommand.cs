using System.CommandLine;

namespace Relievo.Cli;

internal static class CompareCommand
{
    public static Command Create() => new("compare") { Hidden = true };
}
