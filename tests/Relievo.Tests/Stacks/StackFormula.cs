namespace Relievo.Tests;

/// <summary>
/// The manual's formula for a triplanar or blended surface in double precision, and a search of it in small steps. It takes
/// nothing from the library but the material's and the mesh's numbers.
/// </summary>
internal sealed class StackFormula
{
    private readonly Material _material;
    private readonly Layer[] _layers;
    private readonly double _highest, _span, _texelsPerMetre;
    private readonly Corner[][] _triangles;

    public StackFormula(SceneObject placed)
    {
        _material = placed.Material;
        Material[] all = [_material, .. _material.Blend?.Layers ?? []];
        (int width, int height) = (all.Max(layer => layer.Height.Width), all.Max(layer => layer.Height.Height));
        _layers = [.. all.Select(layer => new Layer(layer, width, height))];
        _highest = _layers.Max(layer => layer.Highest);
        _span = 1.25 * (_highest - _layers.Min(layer => layer.Lowest));
        _texelsPerMetre = all.Max(layer => Math.Max(layer.Tiling.X * width, layer.Tiling.Y * height));

        Mesh mesh = placed.Mesh;
        Matrix4x4.Invert(placed.Transform, out Matrix4x4 inverse);
        _triangles = [.. mesh.Indices.Select(i =>
        {
            V position = Vector3.Transform(mesh.Positions[i], placed.Transform);
            V normal = ((V)Vector3.TransformNormal(mesh.Normals[i], Matrix4x4.Transpose(inverse))).Unit;
            bool world = _material.Space == MappingSpace.World;
            return new Corner(position, normal, world ? position : mesh.Positions[i], world ? normal : mesh.Normals[i],
                new Vector3(mesh.Uvs[i], 0), mesh.Colors?[i] ?? Vector3.One);
        }).Chunk(3)];
    }

    /// <summary>The offset at a point of a triangle, given by the weights of its second and third corners.</summary>
    public double OffsetAt(int triangle, double second, double third)
    {
        Corner point = Corner.Mix(_triangles[triangle], second, third);
        return Offset(point, point.MappedNormal).Offset;
    }

    /// <summary>The nearest hit on a mesh of flat faces, whose UVs have one repeat to a metre or fewer.</summary>
    public FormulaHit? Cast(Vector3 origin, Vector3 direction) =>
        _triangles.Select(triangle => Cast(triangle, origin, ((V)direction).Unit))
            .OfType<FormulaHit>().MinBy(hit => hit.Distance);

    private FormulaHit? Cast(Corner[] triangle, V origin, V direction)
    {
        V first = triangle[0].Position, e1 = triangle[1].Position - first, e2 = triangle[2].Position - first;
        V face = e1.Cross(e2), normal = triangle[0].Normal;
        double toPolygon = (first - origin).Dot(face) / direction.Dot(face), fall = -direction.Dot(normal);
        (double Second, double Third) Under(double distance)
        {
            V p = origin + distance * direction - first;
            return (p.Cross(e2).Dot(face) / face.Dot(face), e1.Cross(p).Dot(face) / face.Dot(face));
        }

        if (fall <= 0 || toPolygon < 0 || Under(toPolygon) is var (b, c) && (b < 0 || c < 0 || b + c > 1))
        {
            return null;
        }

        (double Offset, int Layer, double U, double V) At(double distance)
        {
            (double second, double third) = Under(distance);
            return Offset(Corner.Mix(triangle, second, third), triangle[0].MappedNormal);
        }

        bool IsUnder(double distance) => (toPolygon - distance) * fall <= At(distance).Offset;

        // Steps of a sixteenth of a texel, and then bisection.
        double across = Math.Sqrt(Math.Max(1 - fall * fall, 0)), step = Math.Min(1 / (16 * _texelsPerMetre * across), _span / 64);
        double high = toPolygon - _highest / fall;
        while (!IsUnder(high))
        {
            high += step;
        }

        double low = Math.Max(high - step, toPolygon - _highest / fall);
        for (int i = 0; i < 30; i++)
        {
            (low, high) = IsUnder((low + high) / 2) ? (low, (low + high) / 2) : ((low + high) / 2, high);
        }

        (_, int layer, double u, double v) = At(high);
        double perMetre = _material.Mapping == MappingMode.Triplanar ? across
            : (Corner.Mix(triangle, Under(toPolygon + 1).Second, Under(toPolygon + 1).Third).Uv
                - Corner.Mix(triangle, Under(toPolygon).Second, Under(toPolygon).Third).Uv).Length;
        return new FormulaHit(high, layer, new Vector2((float)u, (float)v), perMetre * _layers[layer].TexelsPerUnit);
    }

    private (double Offset, int Layer, double U, double V) Offset(Corner point, V sides)
    {
        (V n, V q) = (point.MappedNormal.Unit, point.Mapped);
        double cut = (1 - 1.0 / _material.Sharpness) * Math.Max(Math.Abs(n.X), Math.Max(Math.Abs(n.Y), Math.Abs(n.Z)));
        double Share(double part) => Math.Max(Math.Abs(part) - cut, 0);
        double Sign(double part) => part < 0 ? -1 : 1;
        double sum = Share(n.X) + Share(n.Y) + Share(n.Z);
        ReadOnlySpan<(double Weight, double U, double V)> projections = _material.Mapping == MappingMode.Uv
            ? [(1, point.Uv.X, point.Uv.Y)]
            :
            [
                (Share(n.X) / sum, -Sign(sides.X) * q.Z, -q.Y), (Share(n.Y) / sum, Sign(sides.Y) * q.X, q.Z),
                (Share(n.Z) / sum, Sign(sides.Z) * q.X, -q.Y),
            ];

        Span<double> weights = stackalloc double[4];
        Weigh(point, n, weights);
        (double Offset, int, double, double) best = (double.MinValue, 0, 0, 0);
        for (int i = 0; i < _layers.Length; i++)
        {
            foreach ((double a, double baseU, double baseV) in projections)
            {
                Material layer = _layers[i].Material;
                double u = (baseU + layer.HeightMapping.Transform.M31) * layer.Tiling.X;
                double v = (baseV + layer.HeightMapping.Transform.M32) * layer.Tiling.Y;
                double offset = _layers[i].Offset(u, v) - _span * (Fourth(1 - weights[i]) + Fourth(1 - a));
                best = offset > best.Offset ? (offset, i, u, v) : best;
            }
        }

        return best;
    }

    private static double Fourth(double x) => x * x * x * x;

    private void Weigh(Corner point, V normal, Span<double> weights)
    {
        double rest = 1, sum = 0;
        for (int k = _layers.Length - 1; k > 0; k--)
        {
            Blend blend = _material.Blend!;
            if (blend.Source == BlendSource.Slope)
            {
                double middle = blend.Slopes?[k - 1] ?? 90.0 * k / _layers.Length;
                double start = double.CosPi((middle - blend.SlopeBand / 2) / 180);
                double end = double.CosPi((middle + blend.SlopeBand / 2) / 180);
                weights[k] = rest * Math.Clamp((start - normal.Y) / (start - end), 0, 1);
                rest -= weights[k];
            }
            else if (blend is { Source: BlendSource.Mask, Mask: { } mask })
            {
                int channel = k - 1;
                weights[k] = Bilinear(point.Uv.X * mask.Width, point.Uv.Y * mask.Height, (mask, channel), static (of, x, y) =>
                    of.mask[Math.Clamp(x, 0, of.mask.Width - 1), Math.Clamp(y, 0, of.mask.Height - 1)][of.channel] / 255.0);
            }
            else
            {
                weights[k] = Math.Clamp(k == 1 ? point.Color.X : k == 2 ? point.Color.Y : point.Color.Z, 0, 1);
            }

            sum += weights[k];
        }

        weights[0] = Math.Max(1 - sum, 0);
        foreach (ref double weight in weights)
        {
            weight /= Math.Max(sum, 1);
        }
    }

    private static double Bilinear<T>(double x, double y, T image, Func<T, int, int, double> texel)
    {
        (int left, int top) = ((int)Math.Floor(x - 0.5), (int)Math.Floor(y - 0.5));
        return double.Lerp(
            double.Lerp(texel(image, left, top), texel(image, left + 1, top), x - 0.5 - left),
            double.Lerp(texel(image, left, top + 1), texel(image, left + 1, top + 1), x - 0.5 - left), y - 0.5 - top);
    }

    private sealed class Layer
    {
        private readonly double[,] _offsets;

        public Layer(Material material, int width, int height)
        {
            HeightField field = material.Height;
            ushort[] samples = field.Samples.ToArray();
            double level = material.Level ?? samples.Max() / 65535.0;
            (Material, TexelsPerUnit, _offsets) = (material, material.Tiling.X * width, new double[width, height]);
            (Lowest, Highest) =
                ((samples.Min() / 65535.0 - level) * material.Depth, (samples.Max() / 65535.0 - level) * material.Depth);
            for (int i = 0; i < width * height; i++)
            {
                (int x, int y) = (i % width, i / width);
                double sample =
                    Bilinear((x + 0.5) * field.Width / width, (y + 0.5) * field.Height / height, field, static (of, x, y) =>
                    of.Samples[Wrap(y, of.Height) * of.Width + Wrap(x, of.Width)]);
                _offsets[x, y] = (Math.Round(sample) / 65535 - level) * material.Depth;
            }
        }

        public Material Material { get; }

        public double TexelsPerUnit { get; }

        public double Lowest { get; }

        public double Highest { get; }

        public double Offset(double u, double v) => Bilinear(u * _offsets.GetLength(0), v * _offsets.GetLength(1), _offsets,
            static (of, x, y) => of[Wrap(x, of.GetLength(0)), Wrap(y, of.GetLength(1))]);

        private static int Wrap(int index, int size) => (index % size + size) % size;
    }

    private readonly record struct Corner(V Position, V Normal, V Mapped, V MappedNormal, V Uv, V Color)
    {
        public static Corner Mix(Corner[] corners, double second, double third)
        {
            (Corner a, Corner b, Corner c) = (corners[0], corners[1], corners[2]);
            return new Corner(default, default, Of(a.Mapped, b.Mapped, c.Mapped),
                Of(a.MappedNormal, b.MappedNormal, c.MappedNormal),
                Of(a.Uv, b.Uv, c.Uv), Of(a.Color, b.Color, c.Color));

            V Of(V x, V y, V z) => x + second * (y - x) + third * (z - x);
        }
    }

    private readonly record struct V(double X, double Y, double Z)
    {
        public double Length => Math.Sqrt(Dot(this));

        public V Unit => 1 / Length * this;

        public static implicit operator V(Vector3 v) => new(v.X, v.Y, v.Z);

        public static V operator +(V a, V b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

        public static V operator -(V a, V b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

        public static V operator *(double k, V a) => new(k * a.X, k * a.Y, k * a.Z);

        public double Dot(V b) => X * b.X + Y * b.Y + Z * b.Z;

        public V Cross(V b) => new(Y * b.Z - Z * b.Y, Z * b.X - X * b.Z, X * b.Y - Y * b.X);
    }
}

/// <summary>A hit, and how many texels of its layer a metre of the ray crosses.</summary>
internal sealed record FormulaHit(double Distance, int Layer, Vector2 Uv, double TexelsPerMetre)
{
    public double TexelsFrom(double distance) => Math.Abs(distance - Distance) * TexelsPerMetre;
}
