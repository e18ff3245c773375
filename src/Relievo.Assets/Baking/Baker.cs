namespace Relievo.Assets;

/// <summary>What to bake. It applies to every material.</summary>
public sealed record BakeOptions
{
    /// <summary>The maps to write. Cones bring the beams with them, so that they serve both searches.</summary>
    public IReadOnlyList<BakedMap> Maps { get; init; } = BakedFiles.DefaultMaps;

    /// <summary>Whether to bake what is up to date too.</summary>
    public bool Force { get; init; }

    /// <summary>The depth for normals and occlusion, as a share of the map's width. Null measures it.</summary>
    public float? Depth { get; init; }

    /// <summary>Whether the maps tile. Null keeps each material's own mode.</summary>
    public EdgeMode? Edges { get; init; }

    /// <summary>Overrides what loading would find and decide.</summary>
    public MaterialOptions Material { get; init; } = new();
}

/// <summary>One material's baked files.</summary>
/// <param name="Description">The path of its <c>.baked.json</c>.</param>
/// <param name="Files">The images that were written; none if all were up to date.</param>
public sealed record BakedMaterial(string Description, IReadOnlyList<string> Files);

/// <summary>What a bake did.</summary>
/// <param name="Materials">In the order of the inputs.</param>
/// <param name="Warnings">What was doubtful about them.</param>
public sealed record BakeResult(IReadOnlyList<BakedMaterial> Materials, IReadOnlyList<string> Warnings);

/// <summary>Bakes maps from heights, as <c>relievo bake</c> does.</summary>
public static class Baker
{
    /// <summary>Bakes whatever is missing or stale. It needs no OpenGL.</summary>
    /// <param name="inputs">Materials, models, scenes, built-ins, or folders that hold many materials.</param>
    /// <param name="folder">Where the files go.</param>
    /// <param name="options">What to bake.</param>
    /// <param name="progress">Is told of each map as it begins, and of each material as it is finished.</param>
    /// <param name="cancellation">Stops the work before the next map. Finished materials are kept.</param>
    /// <exception cref="InputException">An input cannot be baked. It is thrown once all the others are.</exception>
    public static BakeResult Bake(
        IEnumerable<string> inputs, string folder, BakeOptions? options = null, IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        ArgumentNullException.ThrowIfNull(folder);
        options ??= new BakeOptions();
        if (options.Depth is float depth && !(float.IsFinite(depth) && depth >= 0))
        {
            throw new ArgumentOutOfRangeException(nameof(options), "Depth must be a number from 0 up.");
        }

        var log = new WorkLog(progress, cancellation);
        var job = new BakeJob(folder, new MaterialEntry { Maps = options.Material, Depth = options.Depth, Edges = options.Edges })
        {
            Maps = [.. options.Maps.SelectMany(map => map == BakedMap.Cones ? [map, BakedMap.Beams] : new[] { map }).Distinct()],
            Force = options.Force,
            Step = log.Step,
            Result = log.Finished,
            Note = log.Note,
            Warn = log.Warn,
        };
        return new BakeResult(job.Run(inputs), log.Warnings);
    }
}
