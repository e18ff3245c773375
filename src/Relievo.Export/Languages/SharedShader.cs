namespace Relievo.Export;

/// <summary>One include for all the materials of an export, and what each of them defines before it.</summary>
internal static class SharedShader
{
    /// <summary>A lone material's options are the library's defaults. Several materials leave it wrapping and linear.</summary>
    public static ShaderLibrary Library(ExportedScene scene)
    {
        if (scene.Materials is [ExportedMaterial only])
        {
            return only.Library;
        }

        // The library of a material with silhouettes has all the code that the others need.
        ExportedMaterial fullest = scene.Materials.FirstOrDefault(material => material.Settings.Silhouettes, scene.Materials[0]);
        string defaults = ReliefShaders.EdgeDefines(EdgeMode.Wrap) + ReliefShaders.FilterDefine(TexelFilter.Linear);
        return fullest.Library.WithDefaults(defaults);
    }

    /// <summary>The <c>#define</c> lines by which a material differs from the defaults.</summary>
    public static string Options(ExportedMaterial material, ExportedScene scene)
    {
        if (scene.Materials.Count == 1)
        {
            return "";
        }

        string edges = material.Wraps ? "" : ReliefShaders.EdgeDefines(material.Material.Edges);
        string filter = material.Material.Filter == TexelFilter.Nearest ? ReliefShaders.FilterDefine(TexelFilter.Nearest) : "";
        return edges + filter;
    }

    /// <summary>Makes a second <c>#include</c> of a text harmless.</summary>
    public static string Guarded(string library) =>
        $"{ShaderPrinter.Notice}#ifndef RELIEF_INCLUDED\n#define RELIEF_INCLUDED\n\n{library}\n#endif\n";
}
