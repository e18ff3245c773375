namespace Relievo.Export;

/// <summary>What an export is for. An engine is one class, which states what it supports and makes its files.</summary>
internal abstract class Engine
{
    public static Engine Godot { get; } = new GodotExport();

    public static Engine Three { get; } = new ThreeExport();

    public static Engine Glsl { get; } = new GlslExport();

    public static Engine Hlsl { get; } = new HlslExport();

    public static Engine Wgsl { get; } = new WgslExport();

    public static Engine Unity { get; } = new UnityExport();

    public static Engine Gltf { get; } = new GltfExport();

    public static IReadOnlyList<Engine> All { get; } = [Godot, Three, Glsl, Hlsl, Wgsl, Unity, Gltf];

    /// <summary>The word after <c>--for</c>, and the name of the engine's page in the manual.</summary>
    public abstract string Name { get; }

    /// <summary>Whether relief can change an object's outline.</summary>
    public virtual bool CarriesSilhouettes => false;

    public static Engine? Named(string name) =>
        All.FirstOrDefault(engine => engine.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Every file of the export, for a scene that has at least one object.</summary>
    public abstract IEnumerable<ExportFile> Files(EngineExport job, Scene scene, RenderSettings settings);
}
