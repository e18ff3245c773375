using System.Runtime.CompilerServices;

namespace Relievo;

/// <summary>
/// A triplanar or blended material as one surface. Each layer under each projection is a sheet, which is sunk as it loses
/// weight, and the surface is the highest sheet:
/// <code>offset = max (h(uv) − level) · depth − span · ((1 − layer's weight)⁴ + (1 − projection's weight)⁴)</code>
/// blend.glsl states the same.
/// </summary>
internal sealed class MaterialStack
{
    private static readonly ConditionalWeakTable<HeightField, Resized> ResizedFields = [];

    /// <exception cref="InputException">The material asks for a combination that cannot work.</exception>
    public MaterialStack(Material material)
    {
        Material = material;
        Material[] all = [material, .. material.Blend?.Layers ?? []];
        Check(material, all);
        (int width, int height) = (all.Max(layer => layer.Height.Width), all.Max(layer => layer.Height.Height));
        (Lowest, Highest) = (all.Min(layer => layer.OwnOffsets.Lowest), all.Max(layer => layer.OwnOffsets.Highest));

        // Flat layers at one level still need some span, or their weights could not choose between them.
        Span = 1.25f * MathF.Max(Highest - Lowest, 1e-4f);
        Layers = [.. all.Select(layer => layer.Depth > 0
            ? layer with { Height = AtSize(layer.Height, width, height), Level = layer.PolygonLevel }
            : layer with { Height = AtSize(Flat, width, height), Level = 1, Depth = Span })];
    }

    public Material Material { get; }

    /// <summary>The first material and the further ones, with heights of one size and depths above 0.</summary>
    public IReadOnlyList<Material> Layers { get; }

    public int Projections => Material.Mapping == MappingMode.Triplanar ? 3 : 1;

    /// <summary>The lowest texel of any layer, in metres above the polygon.</summary>
    public float Lowest { get; }

    public float Highest { get; }

    /// <summary>How far a sheet without weight is sunk: enough to be under all of one that has a third of it.</summary>
    public float Span { get; }

    /// <summary>The lowest that the surface can be, where all weights are equal.</summary>
    public float Floor => Lowest - Sink(1f / Layers.Count) - Sink(1f / Projections);

    /// <summary>A projection has no weight where its share of the normal is under this share of the largest.</summary>
    public float Cut => 1 - 1 / Material.Sharpness;

    private static HeightField Flat { get; } = new(1, 1, [ushort.MaxValue]);

    /// <summary>How far a weight sinks its sheet. The fourth power leaves the surface nearly level where two sheets meet.</summary>
    public float Sink(float weight) => Span * ((1 - weight) * (1 - weight)) * ((1 - weight) * (1 - weight));

    /// <summary>The cosine at which a further layer begins to take over, and the inverse of the cosines that it takes.</summary>
    public (float Start, float Rate) SlopeRamp(int further)
    {
        Blend blend = Material.Blend!;
        float middle = blend.Slopes?[further] ?? 90f * (further + 1) / Layers.Count;
        float start = Cosine(middle - blend.SlopeBand / 2);
        return (start, 1 / MathF.Max(start - Cosine(middle + blend.SlopeBand / 2), 1e-4f));

        static float Cosine(float degrees) => MathF.Cos(Math.Clamp(degrees, 0, 180) * MathF.PI / 180);
    }

    /// <summary>The shader's uniforms. A vec4 has a value for each layer.</summary>
    public IEnumerable<(string Name, float[] Value)> Uniforms()
    {
        yield return ("reliefSize", [Layers[0].Height.Width, Layers[0].Height.Height]);
        yield return ("reliefStack", [Highest, Floor, Span, Cut]);
        yield return ("reliefBottoms", Each(layer => layer.Height.Bottom));
        yield return ("reliefTops", Each(layer => layer.Height.Top));
        yield return ("reliefDepths", Each(layer => layer.Depth));
        yield return ("reliefLevels", Each(layer => layer.PolygonLevel));
        yield return ("reliefTilingsU", Each(layer => layer.HeightTransform.M11));
        yield return ("reliefTilingsV", Each(layer => layer.HeightTransform.M22));
        yield return ("reliefOffsetsU", Each(layer => layer.HeightTransform.M31));
        yield return ("reliefOffsetsV", Each(layer => layer.HeightTransform.M32));
        if (Material.Blend is { Source: BlendSource.Slope })
        {
            (float Start, float Rate)[] ramps =
                [.. Enumerable.Range(0, 4).Select(i => i > 0 && i < Layers.Count ? SlopeRamp(i - 1) : default)];
            yield return ("reliefSlopeStarts", [.. ramps.Select(ramp => ramp.Start)]);
            yield return ("reliefSlopeRates", [.. ramps.Select(ramp => ramp.Rate)]);
        }
        else if (Material.Blend is { Source: BlendSource.Mask, Mask: { } mask })
        {
            yield return ("reliefMaskSize", [mask.Width, mask.Height]);
        }

        float[] Each(Func<Material, float> value) =>
            [.. Enumerable.Range(0, 4).Select(i => value(Layers[Math.Min(i, Layers.Count - 1)]))];
    }

    private static void Check(Material material, Material[] all)
    {
        Blend? blend = material.Blend;
        string? fault = all.Length > 1 + Blend.MostLayers || blend is { Layers.Count: 0 }
                ? $"blends {all.Length - 1} further layers, and there may be 1 to {Blend.MostLayers}"
            : all.Skip(1).Any(layer => layer.Blend is not null) ? "has a layer that is itself a blend"
            : all.Any(layer => layer.Edges != EdgeMode.Wrap) ? "is triplanar or blended, which needs edges that wrap"
            : all.Any(layer => layer.Filter == TexelFilter.Nearest)
                ? "is triplanar or blended, which `filter: nearest` cannot be. Use `filter: linear`"
            : all.Any(layer => layer.Glass is not null) ? "is triplanar or blended, which glass cannot be"
            : all.Any(layer => layer.HeightTransform is not { M12: 0, M21: 0 })
                ? "is triplanar or blended, and such maps cannot be turned or sheared"
            : !(material.Sharpness > 1) ? "needs a sharpness above 1"
            : blend is { Source: BlendSource.Mask, Mask: null } ? "blends by a mask, and has none"
            : blend is { Source: BlendSource.Mask, Mask: { } mask } && mask.Channels < blend.Layers.Count
                ? $"blends {blend.Layers.Count} further layers by a mask of {mask.Channels} channel(s), and needs one for each"
            : blend is { Slopes: { } slopes } && slopes.Count != blend.Layers.Count
                ? $"blends {blend.Layers.Count} further layers at {slopes.Count} slope(s), and needs one for each"
            : null;
        if (fault is not null)
        {
            throw new InputException($"material '{material.Name}' {fault}.");
        }
    }

    // The layers are one array on the device, so a smaller one is sampled at the texels of the largest.
    private static HeightField AtSize(HeightField field, int width, int height)
    {
        if ((field.Width, field.Height) == (width, height))
        {
            return field;
        }

        Resized known = ResizedFields.GetValue(field, _ => new Resized());
        lock (known)
        {
            if (!known.Fields.TryGetValue((width, height), out (int Version, HeightField Field) entry) || entry.Version != field.Version)
            {
                known.Fields[(width, height)] = entry = (field.Version, HeightField.FromFunction(width, height, uv => field.Sample(uv)));
            }

            return entry.Field;
        }
    }

    private sealed class Resized
    {
        public Dictionary<(int Width, int Height), (int Version, HeightField Field)> Fields { get; } = [];
    }
}
