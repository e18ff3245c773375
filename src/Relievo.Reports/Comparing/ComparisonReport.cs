namespace Relievo.Reports;

/// <summary>Writes the report that <c>relievo compare</c> does.</summary>
public static class ComparisonReport
{
    /// <summary>Writes <c>compare.html</c>, <c>compare.png</c> and <c>compare.json</c>, and returns their paths.</summary>
    /// <param name="result">What was measured.</param>
    /// <param name="folder">Is made if need be.</param>
    /// <param name="name">What the report calls its subject.</param>
    /// <exception cref="InputException">The folder cannot be written to.</exception>
    public static IReadOnlyList<string> Write(ComparisonResult result, string folder, string name)
    {
        ArgumentNullException.ThrowIfNull(result);
        ArgumentNullException.ThrowIfNull(folder);
        ArgumentNullException.ThrowIfNull(name);
        return new ComparisonFiles(folder, []).Write(result.Details, name);
    }
}
