using System.Collections.Immutable;

namespace Relievo.Assets;

/// <summary>A <see cref="Blend"/> as the user describes it. Without layers there is none.</summary>
internal sealed record BlendEntry
{
    public ImmutableArray<MaterialEntry> Layers { get; init; } = [];

    /// <summary>Null leaves it to <see cref="Weights"/>.</summary>
    public BlendSource? Source { get; init; }

    /// <summary>The mask's file.</summary>
    public string? Mask { get; init; }

    public ImmutableArray<float>? Slopes { get; init; }

    public float? SlopeBand { get; init; }

    /// <summary>Where the weights come from: as told, or as the other keys imply.</summary>
    public BlendSource Weights => Source
        ?? (Mask is not null ? BlendSource.Mask : Slopes is not null ? BlendSource.Slope : BlendSource.VertexColors);

    /// <summary>With one more layer. Weights that were for fewer give way to even slopes, which suit any mesh.</summary>
    public BlendEntry With(MaterialEntry layer) => Layers.IsEmpty || Weights != BlendSource.VertexColors
        ? new BlendEntry { Layers = Layers.Add(layer), Source = BlendSource.Slope }
        : this with { Layers = Layers.Add(layer) };

    /// <summary>Without one of the layers. A mask has a channel for each, so it gives way to slopes.</summary>
    public BlendEntry Without(int index) => Layers.Length == 1 ? new BlendEntry()
        : Weights == BlendSource.Mask ? new BlendEntry { Layers = Layers.RemoveAt(index), Source = BlendSource.Slope }
        : this with { Layers = Layers.RemoveAt(index), Slopes = Slopes?.RemoveAt(index) };
}
