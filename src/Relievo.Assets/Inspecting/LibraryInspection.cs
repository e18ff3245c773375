namespace Relievo.Assets;

/// <summary>Inspects a library a material at a time, so that a caller who only prints them need not hold them all.</summary>
internal static class LibraryInspection
{
    /// <summary>The code of the finding that stands for a material that cannot be read.</summary>
    public const string Unreadable = "unreadable";

    /// <summary>One inspection for each entry, each made as it is asked for.</summary>
    /// <param name="entries">The library.</param>
    /// <param name="applyOptions">Lays the user's options over an entry's document.</param>
    /// <param name="step">Is told of each step, and of the share of the library that lies before it.</param>
    /// <exception cref="InputException">After the last, if none could be read.</exception>
    public static IEnumerable<Inspection> Of(
        List<LibraryEntry> entries, Func<SceneDocument, SceneDocument> applyOptions, Action<string, double?> step)
    {
        List<string> faults = [];
        foreach ((int index, LibraryEntry entry) in entries.Index())
        {
            step(entry.StepText(index, entries.Count, "inspecting"), (double)index / entries.Count);
            Inspection inspection;
            try
            {
                inspection = Inspect(entry, applyOptions);
            }
            catch (InputException fault)
            {
                faults.Add(fault.Message);
                inspection = new([], [], [], [new Finding(Unreadable, $"Skipped '{entry.Shown}': {fault.Message}", "")]);
            }

            yield return inspection;
        }

        if (faults.Count == entries.Count)
        {
            throw new InputException($"none of the library's {entries.Count} materials could be read. The first: {faults[0]}");
        }
    }

    private static Inspection Inspect(LibraryEntry entry, Func<SceneDocument, SceneDocument> applyOptions)
    {
        // The options may replace all of a material's own, so the entry's height is named again after them.
        SceneDocument document = applyOptions(entry.Open());
        var inspection = Inspection.Of(entry.Height is null ? document : document.WithMaterials(entry.WithHeight));
        return inspection with { Materials = [.. inspection.Materials.Select(AsEntry)] };

        InspectedMaterial AsEntry(InspectedMaterial inspected) => inspected with
        {
            Material = inspected.Material with { Name = entry.Name ?? inspected.Material.Name },
            Source = entry.Shown,
        };
    }
}
