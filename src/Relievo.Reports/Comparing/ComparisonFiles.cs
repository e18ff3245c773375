namespace Relievo.Reports;

/// <summary>The three files of a comparison's report.</summary>
internal sealed class ComparisonFiles
{
    private readonly string _page, _sheet, _json;

    /// <summary>Checks the folder, so that a bad one fails before anything is measured.</summary>
    /// <param name="folder">Is made if need be.</param>
    /// <param name="inputs">Files that must not be replaced.</param>
    public ComparisonFiles(string folder, IReadOnlyList<string> inputs)
    {
        if (folder == "" || File.Exists(folder))
        {
            throw new InputException($"cannot write the report to '{folder}': it is not a folder. Name one, new or not.");
        }

        (_page, _sheet, _json) = (Checked("compare.html"), Checked("compare.png"), Checked("compare.json"));

        string Checked(string name)
        {
            string path = Path.Join(folder, name);
            AtomicFile.RefuseToOverwrite(path, inputs);
            AtomicFile.CheckWritable(path);
            return path;
        }
    }

    /// <summary>What the report calls an input: its own name without its folders, since a report is passed around.</summary>
    public static string SubjectName(string? input, Comparison comparison)
    {
        if (input is null)
        {
            return comparison.Materials.First().Name;
        }

        return Path.Exists(input) ? Sources.NameOf(Path.GetFullPath(input)) : input;
    }

    /// <summary>Returns the paths.</summary>
    public string[] Write(Comparison comparison, string name)
    {
        AtomicFile.WriteAllText(_page, ComparisonPage.Write(comparison, name));
        OwnOutput.SavePicture(_sheet, ContactSheet.Draw(comparison));
        AtomicFile.WriteAllText(_json, JsonOutput.Text(ComparisonJson.Of(comparison, name)));
        return [_page, _sheet, _json];
    }
}
