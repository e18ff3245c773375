namespace Relievo.Export;

/// <summary>What an export tells the user of its cost.</summary>
internal static class ExportAdvice
{
    public static string Memory(IEnumerable<ExportedMap> maps)
    {
        ILookup<bool, long> bytes = maps.ToLookup(map => map.IsExact, map => map.DeviceBytes);
        string others =
            bytes[false].Any() ? $", and {Size(bytes[false].Sum())} of other maps before an engine compresses them" : "";
        return $"Video memory: {Size(bytes[true].Sum())} of relief data (`relief-size: N` makes it smaller){others}.";
    }

    /// <summary>When the cone technique would serve better than the exported one; null if it would not.</summary>
    public static string? Cone(Technique technique, bool canSwitch) => technique switch
    {
        Technique.Exact => "For a game, cone would serve: it costs a GPU much less, and misses only what is under a texel thick. "
            + (canSwitch ? "Switch to it as README.md says, or add `technique: cone`." : "Add `technique: cone`."),
        Technique.Steep or Technique.Occlusion or Technique.Relief =>
            "For a game, cone would serve: it has fewer wrong pixels than layers of the same cost. Add `technique: cone`.",
        _ => null,
    };

    private static string Size(long bytes) => FormattableString.Invariant($"{bytes / 1048576.0:0.0#} MiB");
}
