namespace Relievo.Assets;

/// <summary>One material of a library, or an input that is no library.</summary>
/// <param name="Input">A material, model, scene or built-in.</param>
/// <param name="Place">The folders between the library and it.</param>
/// <param name="Height">Where a folder or zip holds several materials, the height map that picks this one.</param>
/// <param name="Name">What its files are called, if not after the material.</param>
internal sealed record LibraryEntry(string Input, string Place = "", string? Height = null, string? Name = null)
{
    /// <summary>What messages call it.</summary>
    public string Shown => Height switch
    {
        null => Input,
        _ when File.Exists(Input) => $"{Input}/{Height}",
        _ => Sources.Shown(Height),
    };

    /// <summary>A line of progress. A narrow terminal cuts off its end, so the step comes before the name.</summary>
    public string StepText(int index, int count, string step) =>
        $"{Counter(index, count)}{step}: {Name ?? Sources.NameOf(Input)}";

    /// <summary>Such as "[3/8] ", and nothing for a single entry.</summary>
    public static string Counter(int index, int count) => count > 1 ? $"[{index + 1}/{count}] " : "";

    /// <summary>The material on a plane, or the model or scene. No map is read yet.</summary>
    public SceneDocument Open()
    {
        SceneDocument document = SceneFiles.Open(Input, namesHeight: Height is not null);
        return Height is null ? document : document.WithMaterials(WithHeight);
    }

    /// <summary>Makes a material's options pick this entry.</summary>
    public MaterialEntry WithHeight(MaterialEntry material) =>
        material with { Maps = material.Maps with { Height = Height ?? material.Maps.Height } };

    /// <summary>Whether a file, given by its full path, is this entry's height map or zip, or lies in its folder.</summary>
    public bool Contains(string file)
    {
        bool isLooseHeight = Height is not null && !File.Exists(Input);
        string own = Path.GetFullPath(isLooseHeight ? MapSource.Parse(Height!).File : Input);
        return FullPaths.IsWithin(file, own);
    }
}
