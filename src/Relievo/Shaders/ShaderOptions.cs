using System.Text;
using System.Text.RegularExpressions;

namespace Relievo;

/// <summary>Writes choices into the library's text, for source that people read.</summary>
internal static class ShaderOptions
{
    /// <summary>
    /// Makes each <c>#define</c> line of <paramref name="defines"/> its option's default, which can still be overridden.
    /// </summary>
    public static string Choose(string source, string defines) => defines.Split('\n', StringSplitOptions.RemoveEmptyEntries)
        .Aggregate(source, (text, line) => Regex.Replace(text, $@"(?<=#ifndef {line.Split(' ')[1]}\n)#define .*", line));

    /// <summary>Removes a switch, its comment, and the branches that it turns off.</summary>
    public static string Fix(string source, string name, bool value)
    {
        var text = new StringBuilder();

        // For each open #if: whether this branch is kept, or null where the condition is about something else.
        var kept = new Stack<bool?>();
        foreach (string line in source.TrimEnd().Split('\n'))
        {
            bool? branch = line == $"#if {name}" ? value : line == $"#if !{name}" ? !value : null;
            bool opens = line.StartsWith("#if", StringComparison.Ordinal), ours = branch is not null;
            if (opens)
            {
                kept.Push(branch);
            }
            else if (line == "#else")
            {
                kept.Push(!kept.Pop());
                ours = kept.Peek() is not null;
            }
            else if (line == "#endif")
            {
                ours = kept.Pop() is not null;
            }
            else if (line.StartsWith("#elif", StringComparison.Ordinal) && kept.Peek() is not null)
            {
                throw new InvalidOperationException($"'#if {name}' may have an #else, but no #elif.");
            }

            text.Append(ours || kept.Contains(false) ? "" : line + "\n");
        }

        // A condition that mixes the switch with others still needs its value.
        bool needed = Regex.IsMatch(text.ToString(), $@"(?m)^(?!#ifndef|#define)[^/\n]*\b{name}\b");
        return Regex.Replace(text.ToString(), Declaration(name), needed ? ReliefShaders.Define(name, value) : "");
    }

    /// <summary>Removes a macro that does nothing by default, and its uses.</summary>
    public static string DropHook(string source, string name) =>
        Regex.Replace(source, $@"{Declaration(name)}|^ +{name}\(.*\);\n", "");

    // An option's comment and its default.
    private static string Declaration(string name) => $@"(?m)(^//.*\n)*#ifndef {name}\n.*\n#endif\n";
}
