using System.CommandLine;

namespace Relievo.Cli;

internal static class RenderCommand
{
    public static Command Create() => new("render") { Hidden = true };
}
