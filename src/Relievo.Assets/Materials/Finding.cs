namespace Relievo.Assets;

/// <summary>A fault of a material, in plain words and with its remedy.</summary>
/// <param name="Code">A fixed name for scripts, such as <c>narrow-range</c>.</param>
/// <param name="Message">What is wrong and what it will look like.</param>
/// <param name="Remedy">What to do.</param>
public sealed record Finding(string Code, string Message, string Remedy)
{
    /// <summary>What is wrong with an image that is given as a normal map; null if nothing is.</summary>
    internal static Finding? OfNormalMap(SourceFile file, ImageContent content) => content switch
    {
        { Packing: NormalPacking.Srgb } => new("gamma-normal",
            $"'{file.DisplayPath}' is a normal map that was saved with the sRGB curve, which is undone here.",
            "Export it as linear or non-colour data: other programs will light it wrongly."),
        { Packing: NormalPacking.None, IsGrey: true } => new("not-a-normal",
            $"'{file.DisplayPath}' is given as a normal map, but is grey, so it holds no normals.",
            $"If it is a bump map, use `height: {file.Name}`."),
        { Packing: NormalPacking.None } => new("not-a-normal",
            $"'{file.DisplayPath}' does not look like a tangent-space normal map. It may be in object space, and will light the "
                + "surface wrongly.",
            "Name another with `normal: FILE`, or light the height itself with `normal: none`."),
        _ => null,
    };

    /// <summary>The message and its remedy.</summary>
    public override string ToString() => $"{Message} {Remedy}";
}
