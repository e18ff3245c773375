namespace Relievo.Rendering;

/// <summary>Measures techniques, as <c>relievo compare</c> does.</summary>
public static class Comparisons
{
    /// <summary>Draws a scene with every technique, and measures what each gets wrong and costs.</summary>
    /// <param name="renderer">Its context must be current on this thread.</param>
    /// <param name="scene">What to draw, from its own camera.</param>
    /// <param name="options">The settings and the limit.</param>
    /// <param name="progress">Is told of each setting as it is drawn.</param>
    /// <param name="cancellation">Stops the work before the next setting.</param>
    /// <exception cref="InputException">The picture shows no relief.</exception>
    public static ComparisonResult Compare(
        this SceneRenderer renderer, Scene scene, CompareOptions? options = null, IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(renderer);
        ArgumentNullException.ThrowIfNull(scene);
        options ??= new CompareOptions();
        if (options.MaxWrongPercent is not (>= 0 and <= 100))
        {
            throw new ArgumentOutOfRangeException(nameof(options), "MaxWrongPercent must be from 0 to 100.");
        }

        var comparer = new Comparer(renderer) { Step = new WorkLog(progress, cancellation).Step };
        return new ComparisonResult(comparer.Run(scene, options.Settings, options.MaxWrongPercent));
    }
}
