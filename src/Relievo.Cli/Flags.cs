using System.Text.RegularExpressions;
using Relievo.Assets;

namespace Relievo.Cli;

/// <summary>
/// Spells the settings that a library's message names as the tool's flags: <c>`height: FILE`</c> becomes <c>--height FILE</c>.
/// </summary>
/// <param name="isFlag">Tells the flags. Anything else between backticks is the user's own text.</param>
internal sealed partial class Flags(Predicate<string> isFlag)
{
    public string In(string message) => Setting().Replace(message, match =>
    {
        string flag = "--" + match.Groups["name"].Value;
        return isFlag(flag) ? flag + match.Groups["value"].Value : match.Value;
    });

    public Inspection In(Inspection inspection) => inspection with
    {
        Materials = [.. inspection.Materials.Select(each => each with { Findings = [.. each.Findings.Select(In)] })],
        Findings = [.. inspection.Findings.Select(In)],
    };

    private Finding In(Finding finding) => finding with { Message = In(finding.Message), Remedy = In(finding.Remedy) };

    [GeneratedRegex("`(?<name>[a-z0-9-]+)(:(?<value> [^`]+))?`")]
    private static partial Regex Setting();
}
