using System.Reflection;

namespace Relievo;

/// <summary>Replaces each <c>#include "file"</c> line with that embedded file, the first time that it is named.</summary>
internal static class ShaderIncludes
{
    private const string Directive = "#include \"";

    /// <param name="source">Shader text.</param>
    /// <param name="host">An assembly whose files are looked for before the relief library's.</param>
    public static string Expand(string source, Assembly? host = null) =>
        string.Concat(Lines(source, "", host).Select(line => line.Text + "\n"));

    /// <summary>The lines of the expanded text, each with the file that it comes from.</summary>
    public static List<(SourceLine Line, string Text)> Lines(string source, string file, Assembly? host = null)
    {
        List<(SourceLine, string)> lines = [];
        HashSet<string> included = [];
        Append(source, file);
        return lines;

        void Append(string part, string name)
        {
            foreach ((int index, string line) in part.TrimEnd().Split('\n').Index())
            {
                if (!line.StartsWith(Directive, StringComparison.Ordinal))
                {
                    lines.Add((new(name, index + 1), line));
                    continue;
                }

                string next = line.Split('"')[1];
                if (included.Add(next))
                {
                    Assembly owner = host?.GetManifestResourceInfo(next) is null ? typeof(ShaderIncludes).Assembly : host;
                    Append(EmbeddedText.Read(owner, next), next);
                }
            }
        }
    }
}
