using System.Reflection;
using System.Text;

namespace Relievo;

/// <summary>Replaces each <c>#include "file"</c> line with that embedded file, the first time that it is named.</summary>
internal static class ShaderIncludes
{
    private const string Directive = "#include \"";

    /// <param name="source">Shader text.</param>
    /// <param name="host">An assembly whose files are looked for before the relief library's.</param>
    public static string Expand(string source, Assembly? host = null)
    {
        var (text, included) = (new StringBuilder(), new HashSet<string>());
        Append(source);
        return text.ToString();

        void Append(string part)
        {
            foreach (string line in part.TrimEnd().Split('\n'))
            {
                if (!line.StartsWith(Directive, StringComparison.Ordinal))
                {
                    text.Append(line).Append('\n');
                }
                else if (line.Split('"')[1] is var file && included.Add(file))
                {
                    Append(EmbeddedText.Read(
                        host?.GetManifestResourceInfo(file) is null ? typeof(ShaderIncludes).Assembly : host, file));
                }
            }
        }
    }
}
