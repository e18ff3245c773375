namespace Relievo.Export;

/// <summary>The scene's objects as one GLB, with no shader.</summary>
internal sealed class GltfExport : Engine
{
    public override string Name => "gltf";

    public override IEnumerable<ExportFile> Files(EngineExport job, Scene scene, RenderSettings settings)
    {
        if (scene.Objects.FirstOrDefault(placed => placed.Material.IsStacked)?.Material is Material stacked)
        {
            string setting = stacked.Blend is null ? "`mapping: triplanar`" : "`blend`";
            throw new InputException($"material '{stacked.Name}' has {setting}, which glTF cannot describe. "
                + "Export it for an engine, or export each layer by itself on a mesh with UVs.");
        }

        var writer = new GltfWriter(job);
        job.Progress.BeginStage(ExportProgress.Encoded, scene.Objects.Count);
        foreach (SceneObject placed in scene.Objects)
        {
            job.Progress.Step($"encoding an object of {Spelling.Quote(placed.Material.Name)}");
            writer.Add(placed);
        }

        var model = new ExportFile(ExportManifest.GltfModel, writer.ToGlb());
        List<ExportPage.Entry> materials = [.. scene.Objects.Select(placed => new ExportPage.Entry(placed.Material)).Distinct()];
        return [model, new ExportPage(this, materials, [model]).ToFile()];
    }
}
