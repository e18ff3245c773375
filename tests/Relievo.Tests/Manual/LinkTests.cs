using System.Text.RegularExpressions;

namespace Relievo.Tests;

public sealed partial class LinkTests
{
    private static readonly string Manual = Path.Combine(Repository.Root, "docs");

    [Fact]
    public void EveryLinkLeadsToAFileAndItsHeading()
    {
        string[] pages =
            [Path.Combine(Repository.Root, "README.md"), .. Directory.GetFiles(Manual, "*.md", SearchOption.AllDirectories)];
        List<string> broken = [];
        foreach (string page in pages)
        {
            foreach ((string file, string anchor) in LocalLinks(page))
            {
                string target = file == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, file);
                if (!Path.Exists(target) || (anchor != "" && !Anchors(target).Contains(anchor)))
                {
                    broken.Add($"{Path.GetFileName(page)}: {file}#{anchor}");
                }
            }
        }

        Assert.Empty(broken);
    }

    // An engine's page is written into its exports as README.md, where the rest of the manual is not beside it.
    [Fact]
    public void AnEnginesPageLinksToNoOtherFile() => Assert.All(Enum.GetNames<ExportTarget>(), target =>
    {
        string page = Path.Combine(Manual, "engines", target.ToLowerInvariant() + ".md");
        Assert.DoesNotContain(LocalLinks(page), link => link.File != "");
    });

    private static IEnumerable<(string File, string Anchor)> LocalLinks(string page) =>
        LocalLink().Matches(File.ReadAllText(page)).Select(link => (link.Groups["file"].Value, link.Groups["anchor"].Value));

    // GitHub makes a heading's anchor by dropping punctuation, lowering the case and joining the words with hyphens.
    private static IEnumerable<string> Anchors(string page) => File.ReadLines(page)
        .Where(line => line.StartsWith('#'))
        .Select(heading => Punctuation().Replace(heading, "").Trim().ToLowerInvariant().Replace(' ', '-'));

    [GeneratedRegex(@"\]\((?<file>[^:#)]*)(#(?<anchor>[^)]+))?\)")]
    private static partial Regex LocalLink();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();
}
