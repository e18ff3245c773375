using System.CommandLine;

namespace Relievo.Cli;

internal static class ViewCommand
{
    public static Command Create() => new("view") { Hidden = true };
}
