using System.CommandLine;

namespace Relievo.Cli;

internal static class BakeCommand
{
    public static Command Create() => new("bake") { Hidden = true };
}
