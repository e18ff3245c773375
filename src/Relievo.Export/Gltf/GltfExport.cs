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

        var writer = new GltfWriter(job.Warn);
        foreach (SceneObject placed in scene.Objects)
        {
            writer.Add(placed);
        }

        return [new("model.glb", writer.ToGlb()), Page("")];
    }
}
