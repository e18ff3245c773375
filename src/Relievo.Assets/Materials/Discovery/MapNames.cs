namespace Relievo.Assets;

/// <summary>What one file's name says, without regard to the files beside it.</summary>
internal static class MapNames
{
    private static readonly HashSet<string> PreviewWords =
        ["preview", "previews", "thumb", "thumbs", "thumbnail", "thumbnails", "render", "renders", "screenshot", "popup"];

    /// <summary>The likeliest way to split the name.</summary>
    public static ParsedName Parse(SourceFile file) => MapNameParser.Parse(file)[0];

    public static bool IsNamedAsMap(SourceFile file) => !IsPreview(file) && Parse(file).HasKeyword;

    public static bool IsNamedAsHeight(SourceFile file) =>
        !IsPreview(file) && MapNameParser.Parse(file).Any(name => name is { SaysHeight: true, IsAmbiguous: false });

    /// <summary>The convention that a normal map's name claims; <see cref="GreenConvention.Auto"/> if it claims none.</summary>
    public static GreenConvention GreenConventionOf(SourceFile file)
    {
        ParsedName name = Parse(file);
        if (Mentions("gl") || Mentions("opengl") || Mentions("unity"))
        {
            return GreenConvention.Gl;
        }

        if (Mentions("dx") || Mentions("directx") || Mentions("unreal"))
        {
            return GreenConvention.Dx;
        }

        return GreenConvention.Auto;

        bool Mentions(string word) =>
            name.Keyword.EndsWith(word, StringComparison.Ordinal)
            || name.Keyword == word + "normal"
            || name.Variant.EndsWith(word, StringComparison.Ordinal);
    }

    /// <summary>Whether the file is a picture of a material rather than one of its maps.</summary>
    public static bool IsPreview(SourceFile file)
    {
        if (file.IsOutput || file.Folders.Any(folder => PreviewWords.Contains(folder.ToLowerInvariant())))
        {
            return true;
        }

        // Only the last word counts, because "render" is also a kind of plaster and may start a material's name.
        NameToken? lastWord = NameToken.Of(file).FindLast(token => !token.IsNumber);
        return lastWord is not null && PreviewWords.Contains(lastWord.Text);
    }

    /// <summary>The stem that the file would have if its last word were a keyword; null if the name has only one word.</summary>
    public static string? StemBeforeLastWord(SourceFile file)
    {
        List<NameToken> tokens = NameToken.Of(file);
        return tokens.Count > 1 ? NameToken.Join(tokens[..^1]) : null;
    }
}
