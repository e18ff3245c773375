namespace Relievo.Export;

/// <summary>What an export tells the user of its cost.</summary>
internal static class ExportAdvice
{
    public static string Memory(IEnumerable<ExportedMap> maps)
    {
        List<ExportedMap> all = [.. maps];
        long reliefBytes = all.Where(map => map.IsExact).Sum(map => map.DeviceBytes);
        long otherBytes = all.Where(map => !map.IsExact).Sum(map => map.DeviceBytes);
        string others = otherBytes > 0 ? $", and {Size(otherBytes)} of other maps before an engine compresses them" : "";
        return $"Video memory: {Size(reliefBytes)} of relief data (`relief-size: N` makes it smaller){others}.";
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

    private static string Size(long bytes) => FormattableString.Invariant($"{bytes / (1024.0 * 1024):0.0#} MiB");
}
