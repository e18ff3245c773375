namespace Relievo.Assets;

/// <summary>Where one of a material's maps is stored.</summary>
/// <param name="Role">What the map is for.</param>
/// <param name="File">The image that holds it.</param>
/// <param name="Channel">0 to 3 for red, green, blue and alpha; null when the whole image is the map.</param>
/// <param name="Inverted">Whether the image holds one minus the value, as gloss does of roughness.</param>
internal sealed record MapSource(MapRole Role, SourceFile File, int? Channel = null, bool Inverted = false)
{
    public const int Alpha = 3;

    /// <summary>Whether only the data can say if the channel holds this map: no name or option does.</summary>
    public bool Guessed { get; init; }

    /// <summary>Whether the channel is missing from the file and stands for white all over.</summary>
    public bool IsWhite { get; init; }

    /// <summary>Whether the file has the channel. A packed map that was saved as JPEG has lost its alpha.</summary>
    public bool IsStored => Channel != Alpha || File.Header.HasAlpha;

    /// <summary>The role in a sentence.</summary>
    public string RoleName => Role == MapRole.Color ? "colour" : Names.Of(Role);

    public static IReadOnlyList<string> ChannelNames { get; } = ["red", "green", "blue", "alpha"];

    /// <summary>The channel as an option spells it.</summary>
    public string? ChannelName =>
        (Channel is null && !Inverted) || IsWhite ? null : $"{(Inverted ? "1-" : "")}{"rgba"[Channel ?? 0]}";

    /// <summary>Splits an option's <c>FILE:CHANNEL</c>.</summary>
    public static (string File, int? Channel, bool Inverted) Parse(string text)
    {
        int colon = text.LastIndexOf(':');
        string suffix = text[(colon + 1)..].ToLowerInvariant();
        bool inverted = suffix.StartsWith("1-", StringComparison.Ordinal);
        int channel = Array.IndexOf(["r", "g", "b", "a", .. ChannelNames], inverted ? suffix[2..] : suffix);
        return colon > 0 && channel >= 0 ? (text[..colon], channel % 4, inverted) : (text, null, false);
    }

    public override string ToString() => ChannelName is null ? File.Name : $"{File.Name}:{ChannelName}";
}
