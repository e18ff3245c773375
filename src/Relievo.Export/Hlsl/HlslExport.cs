namespace Relievo.Export;

/// <summary>The library as HLSL for shader model 5 and later, and for each material a shader pair that uses it.</summary>
internal sealed class HlslExport : LibraryEngine
{
    public override string Name => "hlsl";

    protected override IEnumerable<ExportFile> LibraryFiles(ExportedScene export) =>
        [new("relief.hlsl", SharedShader.Guarded(HlslPrinter.Print(SharedShader.Library(export))))];

    protected override IEnumerable<ExportFile> OwnFiles(ExportedMaterial export, ExportedScene scene) =>
    [
        new("example.hlsl",
            Template(export, "hlsl-example.hlsl", ("options", SharedShader.Options(export, scene)), ("root", export.Root))),
        .. export.Pngs,
        export.SettingsFile,
    ];
}
