namespace Relievo.Export;

/// <summary>The scene's objects as one GLB, with no shader.</summary>
internal sealed class GltfExport : Engine
{
    public override string Name => "gltf";

    public override IEnumerable<ExportFile> Files(EngineExport job, Scene scene, RenderSettings settings) =>
        scene.Objects.Select(placed => placed.Material).FirstOrDefault(material => material.IsStacked) is Material stacked
            ? throw new InputException(
                $"material '{stacked.Name}' has {(stacked.Blend is null ? "`mapping: triplanar`" : "`blend`")}, "
                + "which glTF cannot describe. Export it for an engine, or export each layer by itself on a mesh with UVs.")
            : [new("model.glb", new GltfWriter(job.Warn).Write(scene.Objects)), Page("")];
}
