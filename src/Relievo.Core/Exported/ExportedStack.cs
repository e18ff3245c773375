namespace Relievo;

/// <summary>The inverse of <see cref="MaterialStack.Uniforms"/>: a triplanar or blended material from its export.</summary>
internal static class ExportedStack
{
    // A vec4 has a component for each layer.
    private const int Components = 4;

    /// <param name="settings">The export's.</param>
    /// <param name="heights">One for each layer.</param>
    /// <param name="mask">Null unless the blend is by a mask.</param>
    public static Material Read(ExportedSettings settings, HeightField[] heights, PixelImage<byte>? mask)
    {
        StackConstants constants = ReadConstants(settings);
        Material[] layers = ReadLayers(settings, heights, constants.Span);
        Blend? blend = null;
        if (settings.BlendSource is BlendSource source)
        {
            blend = new Blend([.. layers.Skip(1)]) { Source = source, Mask = mask };
            blend = source == BlendSource.Slope ? WithSlopes(blend, settings) : blend;
        }

        Material material = layers[0] with
        {
            Mapping = settings.Mapping,
            Space = settings.Space,
            Sharpness = 1 / (1 - constants.TriplanarCutoff),
            Blend = blend,
        };
        return material with { ExportedConstants = new ExportedConstants(constants, StackConstants.Derive(material)) };
    }

    private static StackConstants ReadConstants(ExportedSettings settings)
    {
        float[] stack = settings.ReadUniform("reliefStack", Components);
        bool bySlope = settings.BlendSource == BlendSource.Slope;
        var constants = new StackConstants(
            Highest: stack[0],
            Floor: stack[1],
            Span: stack[2],
            TriplanarCutoff: stack[3],
            SlopeStarts: bySlope ? StackConstants.ToVector(settings.ReadUniform("reliefSlopeStarts", Components)) : default,
            SlopeRates: bySlope ? StackConstants.ToVector(settings.ReadUniform("reliefSlopeRates", Components)) : default);
        if (constants is not { Span: > 0, TriplanarCutoff: > 0 and <= 1 } || constants.Floor > constants.Highest)
        {
            throw new InvalidDataException("its \"uniforms/reliefStack\" describes no surface");
        }

        return constants;
    }

    private static Material[] ReadLayers(ExportedSettings settings, HeightField[] heights, float span)
    {
        float[] depths = settings.ReadUniform("reliefDepths", Components);
        float[] levels = settings.ReadUniform("reliefLevels", Components);
        float[] tilingsU = settings.ReadUniform("reliefTilingsU", Components);
        float[] tilingsV = settings.ReadUniform("reliefTilingsV", Components);
        float[] offsetsU = settings.ReadUniform("reliefOffsetsU", Components);
        float[] offsetsV = settings.ReadUniform("reliefOffsetsV", Components);
        var layers = new Material[heights.Length];
        for (int i = 0; i < layers.Length; i++)
        {
            // A layer without depth is exported as a white one that is as deep as the span.
            bool hadNoDepth = depths[i] == span && levels[i] == 1 && heights[i].Bottom == 1;
            layers[i] = new Material
            {
                Height = heights[i],
                HeightMapping = new UvMapping(0, new Matrix3x2(tilingsU[i], 0, 0, tilingsV[i], offsetsU[i], offsetsV[i])),
                Depth = hadNoDepth ? 0 : depths[i],
                Level = levels[i],
            };
        }

        return layers;
    }

    // The angles that give the export's ramps, to within rounding. Casts use the ramps themselves until the material is changed.
    private static Blend WithSlopes(Blend blend, ExportedSettings settings)
    {
        float[] starts = settings.ReadUniform("reliefSlopeStarts", Components);
        float[] rates = settings.ReadUniform("reliefSlopeRates", Components);
        (float From, float To)[] ramps =
            [.. Enumerable.Range(1, blend.Layers.Count).Select(i => (Degrees(starts[i]), Degrees(starts[i] - 1 / rates[i])))];

        // A ramp may have been cut short at 0° or at 180°. The widest tells the band, and the end that was not cut its middle.
        float band = ramps.Max(ramp => ramp.To - ramp.From);
        float[] middles = Array.ConvertAll(ramps, ramp => ramp.From > 0 ? ramp.From + band / 2 : ramp.To - band / 2);
        return blend with { Slopes = middles, SlopeBand = band };

        static float Degrees(float cosine) => MathF.Acos(Math.Clamp(cosine, -1, 1)) * 180 / MathF.PI;
    }
}
