namespace Relievo.Assets;

/// <summary>What was found and decided about one material.</summary>
/// <param name="Material">As it will be drawn, with the depth that was measured.</param>
/// <param name="Files">The file of each map that has one, under <c>height</c>, <c>color</c>, <c>normal</c> and so on.</param>
/// <param name="Polarity">How the relief map was stored.</param>
/// <param name="Green">How the normal map was stored; null without one.</param>
/// <param name="Levels">How many different heights it has.</param>
/// <param name="Findings">Its faults.</param>
public sealed record MaterialReport(
    Material Material, IReadOnlyDictionary<string, string> Files, Polarity Polarity, GreenConvention? Green, int Levels,
    IReadOnlyList<Finding> Findings)
{
    /// <summary>In a library, the folder, zip or height map that it came from; otherwise null.</summary>
    public string? Source { get; init; }
}

/// <summary>What an input holds, and what is wrong with it.</summary>
public sealed record InspectionResult
{
    internal InspectionResult(Inspection details) => (Details, Materials) = (details, [.. details.Materials.Select(Report)]);

    /// <summary>Each material once, in the order of the objects or of the library.</summary>
    public IReadOnlyList<MaterialReport> Materials { get; }

    /// <summary>The faults that belong to no one material, and a library's materials that cannot be read.</summary>
    public IReadOnlyList<Finding> Findings => Details.Findings;

    internal Inspection Details { get; }

    private static MaterialReport Report(InspectedMaterial inspected) => new(
        inspected.Material,
        inspected.Maps.Where(map => map.Source is not null).ToDictionary(map => Names.Of(map.Role), map => map.Source!.File.Name),
        inspected.Loaded?.Detection.Polarity.Value ?? Polarity.Height,
        inspected.Material.Normal is null ? null : inspected.Loaded?.Detection.Green?.Value ?? GreenConvention.Gl,
        inspected.Levels,
        inspected.Findings)
    {
        Source = inspected.Source,
    };
}

/// <summary>Checks materials, as <c>relievo inspect</c> does.</summary>
public static class Inspector
{
    /// <summary>Loads an input, and reports its maps, what was decided about them, and their faults.</summary>
    /// <param name="input">A material, a model, a scene file, the name of a built-in, or a library of materials.</param>
    /// <param name="options">Overrides what loading would find and decide. It replaces a scene file's own overrides.</param>
    /// <param name="progress">Is told of each step.</param>
    /// <param name="cancellation">Stops the work before the next step.</param>
    /// <exception cref="InputException">A file is missing or cannot be used; in a library, no material can.</exception>
    public static InspectionResult Inspect(
        string input, MaterialOptions? options = null, IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(input);
        var log = new WorkLog(progress, cancellation);
        IEnumerable<Inspection> parts = MaterialLibrary.Load(
            input,
            options ?? new MaterialOptions(),
            () => [Inspection.Of(ApplyOptions(SceneFiles.Open(input, namesHeight: options?.Height is not null)), log.Step)],
            entries => LibraryInspection.Of(entries, ApplyOptions, log.Step));
        return new InspectionResult(Inspection.Join([.. parts]));

        SceneDocument ApplyOptions(SceneDocument document) =>
            options is null ? document : document.WithMaterials(material => material with { Maps = options });
    }

    /// <summary>The same, for an input with any options. A library gives a part for each material, as it is asked for.</summary>
    internal static IEnumerable<Inspection> InspectParts(SceneRequest request, IProgress<WorkProgress>? progress)
    {
        var log = new WorkLog(progress, CancellationToken.None);
        return MaterialLibrary.Load(
            request.Input,
            request.Material().Maps,
            () => [Inspection.Of(request.Open(), log.Step)],
            entries => LibraryInspection.Of(entries, request.ApplyTo, log.Step));
    }
}
