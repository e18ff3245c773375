namespace Relievo.Assets;

/// <summary>A scene whose files have all been read, ready to be drawn at any instant.</summary>
public sealed class LoadedScene
{
    private readonly MaterialBinding[] _bindings;

    internal LoadedScene(Timeline timeline, MaterialBinding[] bindings, IReadOnlyList<string> sourceFiles)
    {
        Timeline = timeline;
        SourceFiles = sourceFiles;
        _bindings = bindings;
    }

    /// <summary>How the scene asks to be drawn.</summary>
    public RenderSettings Settings => Document.Settings;

    /// <summary>The seconds of its longest motion; 0 if nothing moves but water.</summary>
    public float Duration => Timeline.Duration;

    internal Timeline Timeline { get; }

    internal SceneDocument Document => Timeline.Document;

    /// <summary>One for each of the document's objects, with its materials on.</summary>
    internal IReadOnlyList<Model> Models => Timeline.Models;

    /// <summary>What was decided about each set of maps that was read, in the document's order.</summary>
    internal IReadOnlyList<LoadedMaterial> Materials =>
        [.. _bindings.SelectMany(binding => binding.Materials).DistinctBy(loaded => (loaded.Material, loaded.Summary))];

    /// <summary>All that was decided for the user, a line each.</summary>
    internal IEnumerable<string> Notes => Materials.Select(loaded => loaded.Summary)
        .Concat(_bindings.SelectMany(binding => binding.Notes))
        .Append(AdviceWithoutRelief())
        .OfType<string>()
        .Distinct();

    /// <summary>The full paths of the files that were read, which no output may replace.</summary>
    internal IReadOnlyList<string> SourceFiles { get; }

    /// <summary>
    /// The scene at an instant in seconds, by default the one that it names. Meshes and materials that have not changed are the
    /// same instances. A moving height field is updated in place, so draw one instant before asking for the next.
    /// </summary>
    public Scene At(float? time = null) => Timeline.At(time ?? Document.Time);

    /// <summary>The same meshes and maps under a document that differs only in camera, lights, water, time or settings.</summary>
    internal LoadedScene With(SceneDocument document) => new(Timeline.With(document), _bindings, SourceFiles);

    // How to get relief, for a user who opened a model that has none.
    private string? AdviceWithoutRelief()
    {
        if (Document is not { Name: null, Objects: [{ Material: null } entry] } || !Sources.IsFile(entry.Mesh)
            || Models[0].Parts.Any(part => part.Material.HasRelief))
        {
            return null;
        }

        return $"'{Sources.Shown(entry.Mesh)}' has no height map, so no relief. Add one with `height: FILE`, "
            + "or give a material as the input and the model as `mesh`.";
    }
}
