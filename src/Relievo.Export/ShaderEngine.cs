using System.Text.RegularExpressions;

namespace Relievo.Export;

/// <summary>
/// An engine that gets the relief shader once, and each material's textures and values. One material fills the export's folder;
/// several have a folder each.
/// </summary>
internal abstract partial class ShaderEngine : Engine
{
    private const int LongestFolderName = 40;

    /// <summary>Whether the user can turn silhouettes on in the engine, so that the shader always keeps their code.</summary>
    protected virtual bool SwitchesSilhouettes => false;

    /// <summary>
    /// Whether the user can change between cone and exact in the engine, so that the export has the data for both.
    /// </summary>
    protected virtual bool SwitchesQuality => false;

    /// <summary>Whether the export has the scene's objects, including those without relief.</summary>
    protected virtual bool CarriesScene => false;

    public override IEnumerable<ExportFile> Files(EngineExport job, Scene scene, RenderSettings settings)
    {
        ExportedScene export = Prepare(job, scene, settings);
        job.Progress.BeginStage(ExportProgress.ShaderMade);
        job.Progress.Step("making the shader");
        List<ExportFile> shared = [.. SharedFiles(export)];
        List<ExportFile> files = [.. shared];
        job.Progress.BeginStage(ExportProgress.Encoded, export.Materials.Sum(material => material.Maps.Count));
        foreach (ExportedMaterial material in export.Materials)
        {
            List<ExportFile> own = [.. MaterialFiles(material, export)];
            files.AddRange(Within(material.Folder, own));

            // What an earlier export left in the material's folder, and this one has not made so far.
            IEnumerable<string> left = export.Former.Except(files.Select(file => file.Name));
            HashSet<string> former = [.. left.Where(name => name.StartsWith(material.Folder, StringComparison.Ordinal))];
            if (former.Count > 0)
            {
                IEnumerable<ExportFile> refreshed = FormerFiles(material, export);
                if (material.Folder.Length > 0)
                {
                    refreshed = refreshed.Append(Page(export.Only(material), [.. shared, .. own]));
                }

                files.AddRange(Within(material.Folder, refreshed).Where(file => former.Contains(file.Name)));
            }
        }

        files.Add(Page(export, files));
        job.Note?.Invoke(ExportAdvice.Memory(export.Materials.SelectMany(LoadedMaps)));
        if (ExportAdvice.Cone(settings.Technique, SwitchesQuality) is string advice)
        {
            job.Note?.Invoke(advice);
        }

        return files;
    }

    protected static IEnumerable<ExportFile> Within(string folder, IEnumerable<ExportFile> files) =>
        files.Select(file => file with { Name = folder + file.Name });

    /// <summary>What all the materials share, for the export's own folder: the shader, and the scene.</summary>
    protected virtual IEnumerable<ExportFile> SharedFiles(ExportedScene export) => [];

    /// <summary>One material's files, named within its folder.</summary>
    protected abstract IEnumerable<ExportFile> MaterialFiles(ExportedMaterial export, ExportedScene scene);

    /// <summary>
    /// Files that a material's folder had in earlier versions, when each held a copy of the shader. Users' projects refer to
    /// them, and an old shader may not read new textures, so those that are still there are written again.
    /// </summary>
    protected virtual IEnumerable<ExportFile> FormerFiles(ExportedMaterial export, ExportedScene scene) =>
        export.Folder.Length == 0 ? [] : SharedFiles(scene.Only(export));

    /// <summary>The textures that the engine puts on the device.</summary>
    protected virtual IEnumerable<ExportedMap> LoadedMaps(ExportedMaterial export) => export.Maps;

    /// <summary>The maps that the export cannot keep apart from the height's UV set and transform.</summary>
    protected virtual IEnumerable<TextureMap> MapsOnHeightUvs(Material material) => MapPacking.All(material);

    private ExportFile Page(ExportedScene export, IEnumerable<ExportFile> files)
    {
        List<ExportPage.Entry> materials = [.. export.Materials.Select(each => new ExportPage.Entry(each.Material, each.Folder))];
        if (CarriesScene)
        {
            // Not every engine gives a material without relief a folder.
            foreach ((Material material, string folder) in export.Plain)
            {
                materials.Add(new ExportPage.Entry(material, HasFiles(folder) ? folder : null));
            }
        }

        var page = new ExportPage(this, materials, files)
        {
            Settings = export.Settings,
            OtherTechnique = export.Materials[0].OtherTechnique,
        };
        return page.ToFile();

        bool HasFiles(string folder) => files.Any(file => file.Name.StartsWith(folder, StringComparison.Ordinal));
    }

    private ExportedScene Prepare(EngineExport job, Scene scene, RenderSettings settings)
    {
        List<Material> all = [.. scene.Objects.Select(placed => placed.Material).Distinct()];
        List<Material> traced = TracedMaterials(job, all);
        List<Material> plain = [.. all.Except(traced)];
        WarnOfLosses(job, traced, plain);

        // From here on each object says for itself whether it has silhouettes.
        SceneObject[] objects = [.. scene.Objects.Select(placed => placed with { Silhouettes = HasSilhouettes(placed) })];
        ILookup<Material, SceneObject> byMaterial = objects.ToLookup(placed => placed.Material);
        HashSet<string> folders = [];
        List<ExportedMaterial> materials = [];

        // Each material bakes one technique or two, and then packs its maps.
        int stepsEach = SwitchesQuality && ExportedMaterial.Alternative(settings.Technique) is not null ? 3 : 2;
        job.Progress.BeginStage(ExportProgress.Baked, stepsEach * traced.Count);
        foreach (Material material in traced)
        {
            Scene part = scene with { Objects = [.. byMaterial[material]] };
            RenderSettings own = settings with { Silhouettes = part.Objects.Any(placed => placed.Silhouettes == true) };
            bool withShell = own.Silhouettes || (SwitchesSilhouettes && !material.IsStacked);
            string folder = traced.Count > 1 ? FolderName(material.Name, folders) + "/" : "";
            materials.Add(new ExportedMaterial(part, own, withShell, SwitchesQuality, job.Progress) { Folder = folder });
        }

        RenderSettings shared = settings with { Silhouettes = materials.Exists(material => material.Settings.Silhouettes) };
        return new ExportedScene(job, scene with { Objects = objects }, shared, materials)
        {
            Plain = plain.ConvertAll(material => (material, FolderName(material.Name, folders) + "/")),
            Former = ExportFolder.Present(job.Folder),
        };

        bool HasSilhouettes(SceneObject placed) => CarriesSilhouettes
            && placed.Material.Glass is null
            && EngineExport.HasSilhouettes(scene with { Objects = [placed] }, settings);
    }

    // The materials that get the relief shader. A scene's only material gets it even without relief.
    private static List<Material> TracedMaterials(EngineExport job, List<Material> all)
    {
        List<Material> traced = all.FindAll(material => material is { HasRelief: true, Glass: null } or { IsStacked: true });
        if (traced.Count > 0)
        {
            return traced;
        }

        if (all.Count > 1)
        {
            throw new InputException("no material of the scene has relief. Name a height map with `height: FILE`.");
        }

        job.Warn?.Invoke($"the material {Spelling.Quote(all[0].Name)} has no relief.");
        return all;
    }

    private void WarnOfLosses(EngineExport job, List<Material> traced, List<Material> plain)
    {
        if (!CarriesScene)
        {
            foreach (Material material in plain)
            {
                job.Warn?.Invoke($"the material {Spelling.Quote(material.Name)} has no relief, and is left out.");
            }
        }

        foreach (Material material in traced)
        {
            if (MapsOnHeightUvs(material).Any(map => map.Mapping != material.HeightMapping))
            {
                job.Warn?.Invoke($"some maps of {Spelling.Quote(material.Name)} have their own UV set or transform. "
                    + "The export lays them as the height lies; `for: gltf` keeps them apart.");
            }
        }
    }

    // A material's name may be anything, and a folder's must be harmless on every system.
    private static string FolderName(string name, HashSet<string> taken)
    {
        string stem = NotAlphanumeric().Replace(name.ToLowerInvariant(), "_").Trim('_');
        if (stem.Length == 0 || WindowsDevice().IsMatch(stem))
        {
            stem = "material";
        }

        stem = stem[..Math.Min(stem.Length, LongestFolderName)];
        string folder = stem;
        for (int number = 2; taken.Contains(folder); number++)
        {
            folder = $"{stem}_{number}";
        }

        taken.Add(folder);
        return folder;
    }

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex NotAlphanumeric();

    [GeneratedRegex(@"^(con|prn|aux|nul|com\d|lpt\d)$")]
    private static partial Regex WindowsDevice();
}
