using System.CommandLine;

namespace Relievo.Cli;

internal static class InspectCommand
{
    public static Command Create() => new("inspect") { Hidden = true };
}
