namespace Relievo.Export;

/// <summary>
/// An engine whose materials share one library file. Triplanar mapping and blending change the library's samplers and uniforms,
/// so the folder of such a material holds a whole export of its own.
/// </summary>
internal abstract class LibraryEngine : ShaderEngine
{
    protected sealed override IEnumerable<ExportFile> SharedFiles(ExportedScene export) =>
        WithoutStandalones(export) is { Materials.Count: > 0 } sharing ? LibraryFiles(sharing) : [];

    protected sealed override IEnumerable<ExportFile> MaterialFiles(ExportedMaterial export, ExportedScene scene)
    {
        if (!StandsAlone(export))
        {
            return OwnFiles(export, WithoutStandalones(scene));
        }

        ExportedScene alone = scene.Only(export);
        return [.. LibraryFiles(alone), .. OwnFiles(alone.Materials[0], alone)];
    }

    /// <summary>What the scene's materials share.</summary>
    protected abstract IEnumerable<ExportFile> LibraryFiles(ExportedScene export);

    /// <summary>One material's files, among those that share its library.</summary>
    protected abstract IEnumerable<ExportFile> OwnFiles(ExportedMaterial export, ExportedScene scene);

    /// <summary>A template that also has the switches for triplanar and blended materials.</summary>
    public static string Template(ExportedMaterial export, string file, params (string Key, string Value)[] values) =>
        export.Template(file,
        [
            .. values,
            ("is-stacked", ExportText.Flag(export.Material.IsStacked)),
            ("is-blend", ExportText.Flag(export.Material.Blend is not null)),
            ("in-object-space", ExportText.Flag(export.Material.Space != MappingSpace.World)),
        ]);

    private static bool StandsAlone(ExportedMaterial export) => export.Material.IsStacked && export.Folder.Length > 0;

    private static ExportedScene WithoutStandalones(ExportedScene scene) =>
        scene with { Materials = [.. scene.Materials.Where(material => !StandsAlone(material))] };
}
