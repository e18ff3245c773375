using System.Runtime.InteropServices;

namespace Relievo.Export;

/// <summary>An include for GLSL 330, ES 300 and later, and for each material a shader pair that uses it.</summary>
internal sealed class GlslExport : LibraryEngine
{
    public override string Name => "glsl";

    public override bool CarriesSilhouettes => true;

    protected override IEnumerable<ExportFile> LibraryFiles(ExportedScene export)
    {
        ShaderLibrary library = SharedShader.Library(export);
        if (export.Materials is [{ Settings.Silhouettes: true } only])
        {
            library = library.WithDefaults(ShellOptions(ShellOf(only)));
        }

        return [new("relief.glsl", GlslPrinter.Print(library))];
    }

    protected override IEnumerable<ExportFile> OwnFiles(ExportedMaterial export, ExportedScene scene)
    {
        string options = SharedShader.Options(export, scene);
        ExportFile[] shellFiles = [];
        if (export.Settings.Silhouettes)
        {
            Shell shell = ShellOf(export);
            float[] hull = Array.ConvertAll(ShellTable.Hull(shell).Vertices, code => (float)code);
            if (scene.Materials.Count > 1)
            {
                options += ShellOptions(shell);
            }

            shellFiles =
            [
                new("relief_shell.bin", MemoryMarshal.AsBytes<Vector4>(ShellTable.Texels(shell)).ToArray()),
                new("relief_hull.bin", MemoryMarshal.AsBytes<float>(hull).ToArray()),
            ];
        }

        (string, string)[] values =
            [("options", options), ("root", export.Root), ("silhouettes", ExportText.Flag(export.Settings.Silhouettes))];
        return
        [
            new("example.vert", Template(export, export.Settings.Silhouettes ? "glsl-shell.vert" : "glsl-example.vert", values)),
            new("example.frag", Template(export, "glsl-example.frag", values)),
            .. shellFiles,
            .. export.Pngs,
            export.SettingsFile,
        ];
    }

    private static string ShellOptions(Shell shell) =>
        ReliefShaders.Define("RELIEF_SHELL", true) + ReliefShaders.CreasesDefine(shell.HasCreases);

    private static Shell ShellOf(ExportedMaterial export)
    {
        Mesh mesh = export.WorldMesh();
        if (mesh.TriangleCount > ShellTable.MostFaces)
        {
            throw new InputException(
                $"silhouettes take at most {ShellTable.MostFaces} triangles. Simplify the mesh, or use `silhouettes: off`.");
        }

        return new Shell(new SceneObject(mesh, export.Material));
    }
}
