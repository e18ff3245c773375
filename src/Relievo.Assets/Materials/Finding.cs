namespace Relievo.Assets;

/// <summary>A fault of a material, in plain words and with its remedy.</summary>
/// <param name="Code">A fixed name for scripts, such as <c>narrow-range</c>.</param>
/// <param name="Message">What is wrong and what it will look like.</param>
/// <param name="Remedy">What to do.</param>
public sealed record Finding(string Code, string Message, string Remedy)
{
    /// <summary>The message and its remedy.</summary>
    public override string ToString() => $"{Message} {Remedy}";
}
