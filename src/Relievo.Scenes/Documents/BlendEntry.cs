using System.Collections.Immutable;

namespace Relievo.Scenes;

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
    public BlendSource Weights => this switch
    {
        { Source: BlendSource told } => told,
        { Mask: not null } => BlendSource.Mask,
        { Slopes: not null } => BlendSource.Slope,
        _ => BlendSource.VertexColors,
    };

    /// <summary>With one more layer. A mask or slopes that were for fewer layers give way to even slopes.</summary>
    public BlendEntry With(MaterialEntry layer)
    {
        bool keepsWeights = !Layers.IsEmpty && Weights == BlendSource.VertexColors;
        return keepsWeights ? this with { Layers = Layers.Add(layer) } : ByEvenSlopes(Layers.Add(layer));
    }

    /// <summary>Without one of the layers. A mask has a channel for each, so it gives way to even slopes.</summary>
    public BlendEntry Without(int index)
    {
        ImmutableArray<MaterialEntry> rest = Layers.RemoveAt(index);
        if (rest.IsEmpty)
        {
            return new BlendEntry();
        }

        return Weights == BlendSource.Mask ? ByEvenSlopes(rest) : this with { Layers = rest, Slopes = Slopes?.RemoveAt(index) };
    }

    // Slopes suit any mesh: they need neither UVs nor vertex colours.
    private static BlendEntry ByEvenSlopes(ImmutableArray<MaterialEntry> layers) =>
        new() { Layers = layers, Source = BlendSource.Slope };
}
