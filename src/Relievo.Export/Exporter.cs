namespace Relievo.Export;

/// <summary>What an export is for.</summary>
public enum ExportTarget
{
    /// <summary>Materials and a scene for Godot 4.</summary>
    Godot,

    /// <summary>ES modules for three.js.</summary>
    Three,

    /// <summary>An include for GLSL 330 and ES 300.</summary>
    Glsl,

    /// <summary>An include for Direct3D 11 and later.</summary>
    Hlsl,

    /// <summary>A shader and a loader for WebGPU.</summary>
    Wgsl,

    /// <summary>Shaders and textures for Unity.</summary>
    Unity,

    /// <summary>A GLB that keeps the height.</summary>
    Gltf,
}

/// <summary>How to export.</summary>
/// <param name="Target">The engine or language.</param>
public sealed record ExportOptions(ExportTarget Target)
{
    /// <summary>The technique, shadows, level of detail and silhouettes.</summary>
    public RenderSettings Settings { get; init; } = new();

    /// <summary>
    /// Whether to overwrite files that were changed since the last export, or that no export wrote. Messages call it
    /// <c>force</c>.
    /// </summary>
    public bool Force { get; init; }

    /// <summary>
    /// The most texels on a side of the relief data, from 2 up. The other maps keep their size. Notes call it
    /// <c>relief-size: N</c>.
    /// </summary>
    public int? ReliefSize { get; init; }

    /// <summary>Files that must not be overwritten, even with <see cref="Force"/>: those that the scene came from.</summary>
    public IReadOnlyList<string> Inputs { get; init; } = [];
}

/// <summary>What an export wrote.</summary>
/// <param name="Files">Their paths.</param>
/// <param name="Notes">
/// What it costs on a device, and how it could cost less. In them, <c>relief-size: N</c> is
/// <see cref="ExportOptions.ReliefSize"/>, and <c>technique: cone</c> is the <see cref="RenderSettings.Technique"/> of
/// <see cref="ExportOptions.Settings"/>.
/// </param>
/// <param name="Warnings">What the target could not carry.</param>
public sealed record ExportResult(IReadOnlyList<string> Files, IReadOnlyList<string> Notes, IReadOnlyList<string> Warnings);

/// <summary>Writes relief for an engine, as <c>relievo export</c> does.</summary>
public static class Exporter
{
    /// <summary>Writes shaders, textures and settings for a scene's materials. It needs no OpenGL.</summary>
    /// <param name="scene">What to export.</param>
    /// <param name="folder">Is made if need be.</param>
    /// <param name="options">The target and its settings.</param>
    /// <param name="progress">Is told of each step with its fraction, on any thread, and of notes and warnings.</param>
    /// <param name="cancellation">
    /// Stops the work before the next texture is baked or encoded. All files are made before any is written.
    /// </param>
    /// <exception cref="InputException">The target cannot carry the scene, or a changed file is in the way.</exception>
    public static ExportResult Export(
        Scene scene, string folder, ExportOptions options, IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(scene);
        ArgumentNullException.ThrowIfNull(folder);
        ArgumentNullException.ThrowIfNull(options);
        if (options.ReliefSize < 2 || Engine.Named(options.Target.ToString()) is not Engine engine)
        {
            throw new ArgumentOutOfRangeException(nameof(options), "Target must be a known one, and ReliefSize 2 or more.");
        }

        var log = new WorkLog(progress, cancellation);
        var export = new EngineExport(engine, folder)
        {
            Force = options.Force,
            Inputs = options.Inputs,
            ReliefSize = options.ReliefSize,
            Progress = new ExportProgress((text, fraction) => log.Step(text, fraction), cancellation),
            Note = log.Note,
            Warn = log.Warn,
        };
        return new ExportResult(export.Write(scene, options.Settings), log.Notes, log.Warnings);
    }
}
