using System.Runtime.InteropServices;

namespace Relievo.Export;

/// <summary>An include for GLSL 330 and ES 300, and a shader pair that uses it.</summary>
internal sealed class GlslExport : ShaderEngine
{
    public override string Name => "glsl";

    public override bool CarriesSilhouettes => true;

    protected override IEnumerable<ExportFile> MaterialFiles(ExportedMaterial export, ExportedScene scene)
    {
        (string source, ExportFile[] shellFiles) = (export.Shader.Source, []);
        if (export.Settings.Silhouettes)
        {
            var shell = new Shell(new SceneObject(ShellMesh(export), export.Material));
            float[] hull = Array.ConvertAll(ShellTable.Hull(shell).Vertices, code => (float)code);
            source = ShaderOptions.Choose(source, ReliefShaders.Define("RELIEF_SHELL", true)
                + ReliefShaders.Define("RELIEF_SHELL_CREASES", shell.HasCreases));
            shellFiles =
            [
                new("relief_shell.bin", MemoryMarshal.AsBytes<Vector4>(ShellTable.Texels(shell)).ToArray()),
                new("relief_hull.bin", MemoryMarshal.AsBytes<float>(hull).ToArray()),
            ];
        }

        return
        [
            new("relief.glsl", source),
            new("example.vert", export.Template(export.Settings.Silhouettes ? "glsl-shell.vert" : "glsl-example.vert")),
            new("example.frag",
                ShaderOptions.Fix(export.Template("glsl-example.frag"), "RELIEF_SHELL", export.Settings.Silhouettes)),
            .. shellFiles,
            .. export.Pngs,
            export.SettingsFile,
        ];
    }

    private static Mesh ShellMesh(ExportedMaterial export) =>
        export.WorldMesh() is { TriangleCount: <= ShellTable.MostFaces } mesh ? mesh : throw new InputException(
            $"silhouettes take at most {ShellTable.MostFaces} triangles. Simplify the mesh, or use --silhouettes off.");
}
