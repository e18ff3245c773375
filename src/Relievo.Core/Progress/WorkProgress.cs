namespace Relievo;

/// <summary>What a <see cref="WorkProgress"/> tells.</summary>
public enum ProgressKind
{
    /// <summary>A step is beginning. The next one replaces it.</summary>
    Step,

    /// <summary>Something was decided for the caller, or is worth knowing.</summary>
    Note,

    /// <summary>Something is doubtful, or was left out.</summary>
    Warning,

    /// <summary>A part of the work is done and on disk.</summary>
    Finished,
}

/// <summary>A report from long work. Reports come one at a time, but from any thread.</summary>
/// <param name="Kind">What it tells.</param>
/// <param name="Text">One line for a person.</param>
/// <param name="Fraction">For a step, about how much of the work lies before it, 0 to 1; null where that is not known.</param>
public sealed record WorkProgress(ProgressKind Kind, string Text, double? Fraction = null);
