namespace Relievo.Export;

/// <summary>One include for all the materials of an export, and what each of them defines before it.</summary>
internal static class SharedShader
{
    /// <summary>A lone material's options are the library's defaults. Several materials leave it wrapping and linear.</summary>
    public static ShaderLibrary Library(ExportedScene scene) => scene.Materials is [ExportedMaterial only] ? only.Library
        : scene.Materials.MaxBy(material => material.Settings.Silhouettes)!.Library
            .WithDefaults(ReliefShaders.EdgeDefines(EdgeMode.Wrap) + ReliefShaders.FilterDefine(TexelFilter.Linear));

    /// <summary>The <c>#define</c> lines by which a material differs from the defaults.</summary>
    public static string Options(ExportedMaterial material, ExportedScene scene) =>
        scene.Materials.Count == 1 ? ""
        : (material.Wraps ? "" : ReliefShaders.EdgeDefines(material.Material.Edges))
            + (material.Material.Filter == TexelFilter.Nearest ? ReliefShaders.FilterDefine(TexelFilter.Nearest) : "");

    /// <summary>Makes a second <c>#include</c> of a text harmless.</summary>
    public static string Guarded(string library) =>
        $"{ShaderPrinter.Notice}#ifndef RELIEF_INCLUDED\n#define RELIEF_INCLUDED\n\n{library}\n#endif\n";
}
