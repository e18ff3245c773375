namespace Relievo;

/// <summary>The one spelling of each choice on the command line, in files and in reports: <c>offset-limited</c>.</summary>
internal static class Names
{
    public static string Of<T>(T value)
        where T : struct, Enum =>
        string.Concat(value.ToString().Select((letter, i) => (i > 0 && char.IsUpper(letter) ? "-" : "") + letter))
            .ToLowerInvariant();

    public static IEnumerable<string> All<T>()
        where T : struct, Enum => Enum.GetValues<T>().Select(Of);

    public static T? Parse<T>(string text)
        where T : struct, Enum =>
        Enum.GetValues<T>().Where(value => Of(value).Equals(text, StringComparison.OrdinalIgnoreCase)).Cast<T?>()
            .FirstOrDefault();
}
