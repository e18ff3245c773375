namespace Relievo.Assets;

/// <summary>A fault of a material, in plain words and with its remedy.</summary>
/// <param name="Code">A fixed name for scripts, such as <c>narrow-range</c>.</param>
/// <param name="Message">What is wrong and what it will look like.</param>
/// <param name="Remedy">What to do.</param>
internal sealed record Finding(string Code, string Message, string Remedy)
{
    public override string ToString() => $"{Message} {Remedy}";
}
