namespace Relievo;

/// <summary>
/// Evaluates the formula of a <see cref="MaterialStack"/>, without allocating. Sheet number
/// <c>layer × projections + projection</c> is that layer under that projection.
/// </summary>
internal sealed class StackSurface
{
    public const int MostSheets = 3 * (1 + Blend.MostLayers);

    private readonly Material[] _layers;
    private readonly Matrix3x2[] _transforms;
    private readonly ReliefTracer[] _tracers;
    private readonly int _projections;

    public StackSurface(Material material)
    {
        Stack = MaterialStack.Of(material);
        _layers = [.. Stack.Layers];
        _transforms = Array.ConvertAll(_layers, layer => layer.HeightTransform);
        _tracers = Array.ConvertAll(_layers, ReliefTracer.Of);
        _projections = Stack.Projections;
        Mask = material.Blend is { Source: BlendSource.Mask } blend ? blend.Mask : null;
    }

    public MaterialStack Stack { get; }

    /// <summary>The mask, if the weights come from one.</summary>
    public PixelImage<byte>? Mask { get; }

    public int Sheets => _layers.Length * _projections;

    /// <summary>The size of every layer's heights.</summary>
    public Vector2 Texels => new(_layers[0].Height.Width, _layers[0].Height.Height);

    public Material Layer(int sheet) => _layers[sheet / _projections];

    public ReliefTracer Tracer(int sheet) => _tracers[sheet / _projections];

    /// <summary>A point in a sheet's texture space. <paramref name="signs"/> are those of the normal.</summary>
    public Vector2 Uv(int sheet, in StackPoint point, Vector3 signs) =>
        Vector2.Transform(Projected(sheet, point, signs), _transforms[sheet / _projections]);

    /// <summary>As <see cref="Uv"/>, for a change of the point.</summary>
    public Vector2 UvShift(int sheet, in StackPoint change, Vector3 signs) =>
        Vector2.TransformNormal(Projected(sheet, change, signs), _transforms[sheet / _projections]);

    /// <summary>How far each sheet is sunk by its weights, in metres.</summary>
    public void Sinking(in StackPoint point, Span<float> sunk)
    {
        Vector3 normal = VertexNormals.Unit(point.Normal, Vector3.UnitY);
        Vector4 layers = LayerWeights(point, normal);
        Vector3 axes = ProjectionWeights(normal);
        Span<float> byLayer =
            stackalloc[] { Stack.Sink(layers.X), Stack.Sink(layers.Y), Stack.Sink(layers.Z), Stack.Sink(layers.W) };
        Span<float> byProjection = stackalloc[] { Stack.Sink(axes.X), Stack.Sink(axes.Y), Stack.Sink(axes.Z) };
        for (int layer = 0; layer < _layers.Length; layer++)
        {
            for (int projection = 0; projection < _projections; projection++)
            {
                sunk[layer * _projections + projection] = byLayer[layer] + byProjection[projection];
            }
        }
    }

    /// <summary>The surface's distance above the polygon, in metres along the normal.</summary>
    public float Offset(in StackPoint point, Vector3 signs)
    {
        Span<float> sunk = stackalloc float[MostSheets];
        Sinking(point, sunk);
        float highest = float.MinValue;
        for (int sheet = 0; sheet < Sheets; sheet++)
        {
            Material layer = Layer(sheet);
            if (layer.OwnOffsets.Highest - sunk[sheet] > highest)
            {
                float height = layer.Height.Sample(Uv(sheet, point, signs));
                highest = MathF.Max(highest, (height - layer.PolygonLevel) * layer.Depth - sunk[sheet]);
            }
        }

        return highest;
    }

    // The coordinates of a sheet before tiling. The signs keep the far side of each projection from being mirrored.
    private Vector2 Projected(int sheet, in StackPoint point, Vector3 signs) => (_projections, sheet % 3) switch
    {
        (1, _) => point.Uv,
        (_, 0) => new Vector2(-signs.X * point.Position.Z, -point.Position.Y),
        (_, 1) => new Vector2(signs.Y * point.Position.X, point.Position.Z),
        _ => new Vector2(signs.Z * point.Position.X, -point.Position.Y),
    };

    private Vector3 ProjectionWeights(Vector3 normal)
    {
        if (_projections == 1)
        {
            return Vector3.UnitX;
        }

        Vector3 size = Vector3.Abs(normal);
        float largest = MathF.Max(size.X, MathF.Max(size.Y, size.Z));
        var weights = Vector3.Max(size - new Vector3(Stack.TriplanarCutoff * largest), Vector3.Zero);
        return weights / MathF.Max(Vector3.Sum(weights), 1e-30f);
    }

    private Vector4 LayerWeights(in StackPoint point, Vector3 normal)
    {
        if (Stack.Material.Blend is not { } blend)
        {
            return Vector4.UnitX;
        }

        if (blend.Source == BlendSource.Slope)
        {
            // Each layer takes its part of what the steeper ones have left.
            Vector4 ramps = Stack.SlopeRamps(normal.Y);
            float third = ramps.W;
            float second = ramps.Z * (1 - third);
            float first = ramps.Y * (1 - second - third);
            return new Vector4(1 - first - second - third, first, second, third);
        }

        // A colour that is extrapolated beyond its triangle may leave its range. Channels without a layer count as 0.
        Vector3 channels = Mask is null ? Vector3.Clamp(point.Color, Vector3.Zero, Vector3.One) : MaskAt(Mask, point.MaskUv);
        channels *= new Vector3(1, _layers.Length > 2 ? 1 : 0, _layers.Length > 3 ? 1 : 0);
        float sum = Vector3.Sum(channels);
        return new Vector4(MathF.Max(1 - sum, 0), channels.X, channels.Y, channels.Z) / MathF.Max(sum, 1);
    }

    private static Vector3 MaskAt(PixelImage<byte> mask, Vector2 uv)
    {
        var size = new Vector2(mask.Width, mask.Height);
        var texel = Vector2.Clamp(uv * size - new Vector2(0.5f), Vector2.Zero, size - Vector2.One);
        (int x, int y) = ((int)texel.X, (int)texel.Y);
        var upper = Vector3.Lerp(At(x, y), At(x + 1, y), texel.X - x);
        var lower = Vector3.Lerp(At(x, y + 1), At(x + 1, y + 1), texel.X - x);
        return Vector3.Lerp(upper, lower, texel.Y - y) / byte.MaxValue;

        Vector3 At(int column, int row)
        {
            Span<byte> pixel = mask[Math.Clamp(column, 0, mask.Width - 1), Math.Clamp(row, 0, mask.Height - 1)];
            return new Vector3(pixel[0], pixel.Length > 1 ? pixel[1] : 0, pixel.Length > 2 ? pixel[2] : 0);
        }
    }
}
