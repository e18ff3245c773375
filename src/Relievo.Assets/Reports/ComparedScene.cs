namespace Relievo.Assets;

/// <summary>What a comparison draws for the user's input, and what it calls it.</summary>
internal static class ComparedScene
{
    /// <summary>A tiling material with no mesh or camera of the user's is laid on the standard view's floor.</summary>
    public static Scene Of(LoadedScene loaded)
    {
        (Scene scene, RenderSettings settings) = (loaded.At(), loaded.Settings);
        if (loaded.Document is not { File: null, Objects: [{ Mesh: "plane" }] } || loaded.Document.Camera != new CameraEntry()
            || settings.Silhouettes || scene.Objects is not [{ Material: { Edges: EdgeMode.Wrap } material }])
        {
            return scene;
        }

        SceneObject floor = StandardView.Floor(material, settings.Width, settings.Height);
        return scene with { Objects = [floor], Camera = StandardView.Camera };
    }

    /// <summary>The input's own name without its folders, since a report is passed around.</summary>
    public static string Name(string? input, Comparison comparison) => input is null ? comparison.Materials.First().Name
        : Path.Exists(input) ? Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(input)))
        : input;
}
