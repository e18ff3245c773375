namespace Relievo.Scenes;

/// <summary>Which parts of a document a setting changes when it is given for the whole scene, as an option is.</summary>
internal static class SceneEdits
{
    /// <summary>Changes every material, and every layer of each blend.</summary>
    public static SceneDocument WithEveryLayer(this SceneDocument document, Func<MaterialEntry, MaterialEntry> change) =>
        document.WithMaterials(material => change(material).WithLayers(change));

    /// <summary>Changes the materials that are not glass.</summary>
    public static SceneDocument WithOpaqueMaterials(this SceneDocument document, Func<MaterialEntry, MaterialEntry> change) =>
        WithSuitedMaterials(document, change, material => material.Glass is null);

    /// <summary>Changes the materials that have further layers.</summary>
    public static SceneDocument WithBlends(this SceneDocument document, Func<MaterialEntry, MaterialEntry> change) =>
        WithSuitedMaterials(document, change, material => !material.Blend.Layers.IsEmpty);

    /// <summary>Makes every object follow the scene's own setting for silhouettes.</summary>
    public static SceneDocument WithoutObjectSilhouettes(this SceneDocument document) =>
        document with { Objects = [.. document.Objects.Select(entry => entry with { Silhouettes = null })] };

    /// <summary>Changes one of the camera's keys, which then stops following its keyframes.</summary>
    public static SceneDocument WithCameraKey(this SceneDocument document, string key, Func<CameraEntry, CameraEntry> change) =>
        document with { Camera = change(document.Camera) with { Motion = document.Camera.Motion.Without(key) } };

    /// <summary>Changes a key of the scene's one object.</summary>
    /// <exception cref="InputException">There are more objects, or a second model would replace the input.</exception>
    public static SceneDocument WithObjectKey(this SceneDocument document, string key, Func<ObjectEntry, ObjectEntry> change)
    {
        if (document.Objects is not [ObjectEntry only])
        {
            throw new InputException(
                $"`{key}` is for one object, and the scene has {document.Objects.Length}. Set '{key}' in its file.");
        }

        bool inputIsModel = document.File is null && only.Material is null && Sources.IsFile(only.Mesh);
        if (key == "mesh" && inputIsModel)
        {
            throw new InputException(
                $"'{Sources.Shown(only.Mesh)}' is a model, and `mesh` names another. Give a material as INPUT.");
        }

        return document with { Objects = [change(only).WithoutUnusedSize()] };
    }

    // If the change suits no material it is made to all, so that loading refuses it and says why.
    private static SceneDocument WithSuitedMaterials(
        SceneDocument document, Func<MaterialEntry, MaterialEntry> change, Func<MaterialEntry, bool> suits)
    {
        bool Suits(ObjectEntry entry) => suits(document.MaterialOf(entry));
        return document.WithMaterials(change, document.Objects.Any(Suits) ? Suits : null);
    }
}
