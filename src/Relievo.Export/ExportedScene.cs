namespace Relievo.Export;

/// <summary>A scene as the shader targets take it: the materials that share one shader, each with its folder.</summary>
/// <param name="Job">The export that was asked for.</param>
/// <param name="Scene">Every object, with relief or not.</param>
/// <param name="Settings">The shader's options. Silhouettes are on if any object has them.</param>
/// <param name="Materials">Those with relief; at least one.</param>
internal sealed record ExportedScene(EngineExport Job, Scene Scene, RenderSettings Settings,
    IReadOnlyList<ExportedMaterial> Materials)
{
    /// <summary>The materials without relief, each with a folder's name that ends in a slash.</summary>
    public IReadOnlyList<(Material Material, string Folder)> Plain { get; init; } = [];

    /// <summary>The files that an earlier export wrote, and that are still there.</summary>
    public IReadOnlySet<string> Former { get; init; } = new HashSet<string>();

    public bool HasStacks => Materials.Any(material => material.Material.IsStacked);

    /// <summary>The code that all the materials share, in an engine that takes their differences as options.</summary>
    public ShaderLibrary Library =>
        HasStacks ? ShaderLibrary.ForAnyStack().WithSettings(Settings, EdgeMode.Wrap, TexelFilter.Linear) : Materials[0].Library;

    /// <summary>The name of the only material, or one for several, as a demo's title.</summary>
    public string Title => Materials is [ExportedMaterial only] ? only.Material.Name : "Relief";

    /// <summary>A material's options for <see cref="Library"/>, as <c>#define</c> lines.</summary>
    public string Defines(Material material, RenderSettings settings) =>
        ReliefShaders.Defines(settings, material.Edges, material.Filter)
        + (HasStacks ? ReliefShaders.StackDefines(material) : "");

    /// <summary>What an export of one material alone would be, into that material's folder.</summary>
    public ExportedScene Only(ExportedMaterial material) => new(
        Job with { Folder = Path.Combine(Job.Folder, material.Folder) },
        material.Scene,
        material.Settings,
        [material with { Folder = "" }]);
}
