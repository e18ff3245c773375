using Options = System.Runtime.CompilerServices.MethodImplOptions;

namespace Relievo;

/// <summary>Hides the runtime's enum, which lacks a member. Without tiers, every method is optimised anyway.</summary>
internal static class MethodImplOptions
{
    public const Options AggressiveInlining = Options.AggressiveInlining, AggressiveOptimization = 0;
}
