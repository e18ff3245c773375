namespace Relievo.Export;

/// <summary>The scene's objects as one GLB, with no shader.</summary>
internal sealed class GltfExport : Engine
{
    public override string Name => "gltf";

    public override IEnumerable<ExportFile> Files(EngineExport job, Scene scene, RenderSettings settings) =>
        [new("model.glb", new GltfWriter(job.Warn).Write(scene.Objects)), Page("")];
}
