namespace Relievo.Assets;

/// <summary>Lists names in a message, which a resource pack's thousands would otherwise drown.</summary>
internal static class Listing
{
    public const int MostNames = 8;

    public static string Of(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(MostNames)) + (names.Count > MostNames ? $" and {names.Count - MostNames} more" : "");

    public static string Quoted(IEnumerable<string> names) => Of([.. names.Select(name => $"'{name}'")]);
}
