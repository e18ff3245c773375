using System.Text.RegularExpressions;

namespace Relievo.Assets;

/// <summary>Tells a sky box's faces apart by their file names.</summary>
internal static class FaceNames
{
    // In the order +x, −x, +y, −y, +z, −z. A camera looks along −z, so that is the front.
    private static readonly string[] Words =
    [
        Axis("x", true) + "|right|rt", Axis("x", false) + "|left|lf",
        Axis("y", true) + "|top|up", Axis("y", false) + "|bottom|down|dn",
        Axis("z", true) + "|back|bk", Axis("z", false) + "|front|ft",
    ];

    /// <summary>The six faces among a folder's images, in order.</summary>
    public static IReadOnlyList<string> FindIn(string folder)
    {
        string[] files;
        try
        {
            files = Directory.GetFiles(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"cannot read '{folder}': {error.Message}", error);
        }

        string[] named =
            [.. files.Where(file => !Path.GetFileName(file).StartsWith('.') && FaceOf(file) >= 0 && ImageFiles.IsImage(file))];
        return Sort(named) ?? throw new InputException(
            $"'{folder}' does not hold one image for each face of a sky ({Describe(named)}). "
            + "Name them posx, negx, posy, negy, posz and negz, or give the six files in that order.");
    }

    /// <summary>The files in the order of their faces, or null unless they name each face once.</summary>
    public static IReadOnlyList<string>? Sort(IEnumerable<string> files)
    {
        string[] sorted = [.. files.OrderBy(FaceOf)];
        return sorted.Select(FaceOf).SequenceEqual(Enumerable.Range(0, 6)) ? sorted : null;
    }

    private static string Describe(string[] files) => string.Join(", ",
        from face in Enumerable.Range(0, 6)
        let count = files.Count(file => FaceOf(file) == face)
        where count != 1
        select $"{(count == 0 ? "none" : count)} for {(face % 2 == 0 ? "pos" : "neg")}{"xyz"[face / 2]}");

    /// <summary>The face whose word comes last in the name, standing alone or ending it; −1 when there is none.</summary>
    private static int FaceOf(string path)
    {
        string name = Path.GetFileNameWithoutExtension(path).ToLowerInvariant();
        int best = -1;
        int bestEnd = 0;
        for (int face = 0; face < 6; face++)
        {
            Match word = Regex.Match(name, $"(?<![a-z])({Words[face]})(?![a-z])|({Words[face]})$", RegexOptions.RightToLeft);
            int end = word.Index + word.Length;
            if (word.Success && end > bestEnd)
            {
                best = face;
                bestEnd = end;
            }
        }

        return best;
    }

    private static string Axis(string axis, bool positive) => positive
        ? $@"(p|pos|positive|\+)[-_ ]?{axis}|{axis}[-_ ]?(p|pos|\+)"
        : $"(n|neg|negative|-)[-_ ]?{axis}|{axis}[-_ ]?(n|neg|-)";
}
