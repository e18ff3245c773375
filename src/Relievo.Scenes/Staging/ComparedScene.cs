namespace Relievo.Scenes;

/// <summary>What a comparison draws for the user's input.</summary>
internal static class ComparedScene
{
    /// <summary>A tiling material with no mesh or camera of the user's is laid on the standard view's floor.</summary>
    public static Scene Of(Timeline timeline)
    {
        SceneDocument document = timeline.Document;
        Scene scene = timeline.At(document.Time);
        if (!document.IsOnlyMaterial || document.Camera != new CameraEntry() || document.Settings.Silhouettes
            || scene.Objects is not [{ Material: { Edges: EdgeMode.Wrap } material }])
        {
            return scene;
        }

        SceneObject floor = StandardView.Floor(material, document.Settings.Width, document.Settings.Height);
        return scene with { Objects = [floor], Camera = StandardView.Camera };
    }
}
