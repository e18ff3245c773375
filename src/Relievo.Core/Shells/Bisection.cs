namespace Relievo;

/// <summary>A point of a mesh: a triangle, and the weights of its three corners.</summary>
internal readonly record struct MeshPoint(int Triangle, Vector3 Weights);

/// <summary>
/// A mesh whose longest edges are halved until none is longer than a limit (Rivara 1984). Whether an edge is halved depends on
/// its two ends alone, so neighbours agree and there are no T-junctions. Where they differ in normals, UVs or colours, and so
/// may be displaced apart, a strip joins them. It has no area until they are.
/// </summary>
internal sealed class Bisection
{
    // √3 / 4, the area of an equilateral triangle with sides of 1. No triangle with sides within 1 has more.
    private const double EquilateralArea = 0.433;

    // The shortest limit, as a fraction of the largest coordinates, so that floats can still tell an edge's ends apart.
    private const float MinRelativeEdge = 1e-5f;

    // The limit grows by this factor until the triangles fit the budget.
    private const float LimitGrowth = 1.1f;

    private const int NoEdge = -1;

    private readonly Mesh _mesh;
    private readonly Vector3[] _positions;

    // Each is the corners at which one edge starts in its two triangles.
    private readonly List<(int Corner, int Other)> _seams = [];

    private readonly Dictionary<(int, int), int> _middles = [];

    /// <param name="mesh">The mesh.</param>
    /// <param name="transform">To the space in which lengths are measured.</param>
    /// <param name="finest">The length below which nothing is gained.</param>
    /// <param name="budget">The most triangles. The mesh's own and their joins are kept, however small it is.</param>
    public Bisection(Mesh mesh, Matrix4x4 transform, float finest, int budget)
    {
        _mesh = mesh;
        _positions = Array.ConvertAll(mesh.Positions, position => Vector3.TransformNormal(position, transform));
        FindSeams();

        // The search starts from a limit that is surely no longer than the one sought, and ends when no edge is halved.
        float radius = _positions.Select(position => position.Length()).Where(float.IsFinite).DefaultIfEmpty().Max();
        float byArea = (float)Math.Sqrt(Area(mesh, transform) / (EquilateralArea * Math.Max(budget, 1)));
        float byPrecision = MathF.Max(MinRelativeEdge * radius, 1e-15f);
        MaxEdge = MathF.Max(MathF.Max(finest, float.IsFinite(byArea) ? byArea : 0), byPrecision);
        while (!Fits(budget) && MaxEdge < 2 * radius)
        {
            MaxEdge *= LimitGrowth;
        }

        Build();
    }

    /// <summary>The limit of the edges' length.</summary>
    public float MaxEdge { get; }

    /// <summary>The first are the corners of the mesh's own triangles, in order.</summary>
    public List<MeshPoint> Points { get; } = [];

    public List<int> Indices { get; } = [];

    public static double Area(Mesh mesh, Matrix4x4 transform)
    {
        double area = 0;
        for (int triangle = 0; triangle < mesh.TriangleCount; triangle++)
        {
            (int a, int b, int c) = mesh.Triangle(triangle);
            var edge1 = Vector3.TransformNormal(mesh.Positions[b] - mesh.Positions[a], transform);
            var edge2 = Vector3.TransformNormal(mesh.Positions[c] - mesh.Positions[a], transform);
            area += 0.5 * Vector3.Cross(edge1, edge2).Length();
        }

        return area;
    }

    private static int Next(int corner) => corner % 3 == 2 ? corner - 2 : corner + 1;

    // Renames a triangle's corners so that the given edge is ab.
    private static (T A, T B, T C) Rotate<T>(T a, T b, T c, int edge) => edge switch
    {
        0 => (a, b, c),
        1 => (b, c, a),
        _ => (c, a, b),
    };

    private Vector3 At(int corner) => _positions[_mesh.Indices[corner]];

    private Vertex VertexAt(int corner) => new(corner, At(corner));

    private bool IsLong(Vector3 a, Vector3 b) => IsLong(Vector3.DistanceSquared(a, b));

    private bool IsLong(float lengthSquared) => lengthSquared > MaxEdge * MaxEdge && float.IsFinite(lengthSquared);

    // 0 for ab, 1 for bc, 2 for ca, or NoEdge.
    private int EdgeToHalve(Vector3 a, Vector3 b, Vector3 c)
    {
        float ab = Vector3.DistanceSquared(a, b);
        float bc = Vector3.DistanceSquared(b, c);
        float ca = Vector3.DistanceSquared(c, a);
        float longest = MathF.Max(ab, MathF.Max(bc, ca));
        if (!IsLong(longest))
        {
            return NoEdge;
        }

        if (longest == ab)
        {
            return 0;
        }

        return longest == bc ? 1 : 2;
    }

    private void FindSeams()
    {
        var open = new Dictionary<(Vector3, Vector3), int>();
        for (int corner = 0; corner < _mesh.Indices.Length; corner++)
        {
            if (!open.Remove((At(Next(corner)), At(corner)), out int other))
            {
                open[(At(corner), At(Next(corner)))] = corner;
            }
            else if (Attributes(corner) != Attributes(Next(other)) || Attributes(Next(corner)) != Attributes(other))
            {
                _seams.Add((corner, other));
            }
        }
    }

    private (Vector3, Vector2, Vector2, Vector3?) Attributes(int corner)
    {
        int vertex = _mesh.Indices[corner];
        return (_mesh.Normals[vertex], _mesh.Uvs[vertex], _mesh.UvSet(1)[vertex], _mesh.Colors?[vertex]);
    }

    // Counts the triangles that Build would make, and stops once they exceed the budget.
    private bool Fits(int budget)
    {
        long room = budget - _seams.Sum(seam => 2 + 2 * Segments(At(seam.Corner), At(Next(seam.Corner))));
        for (int corner = 0; corner < _mesh.Indices.Length && room >= 0; corner += 3)
        {
            Count(At(corner), At(corner + 1), At(corner + 2));
        }

        return room >= 0;

        long Segments(Vector3 a, Vector3 b) => IsLong(a, b) ? Segments(a, (a + b) / 2) + Segments((a + b) / 2, b) : 1;

        void Count(Vector3 a, Vector3 b, Vector3 c)
        {
            int edge = EdgeToHalve(a, b, c);
            if (edge == NoEdge || room < 0)
            {
                room--;
                return;
            }

            (a, b, c) = Rotate(a, b, c, edge);
            Count(a, (a + b) / 2, c);
            Count((a + b) / 2, b, c);
        }
    }

    private void Build()
    {
        for (int corner = 0; corner < _mesh.Indices.Length; corner++)
        {
            Points.Add(new MeshPoint(corner / 3, Axes.Unit(corner % 3)));
        }

        for (int corner = 0; corner < _mesh.Indices.Length; corner += 3)
        {
            Divide(VertexAt(corner), VertexAt(corner + 1), VertexAt(corner + 2));
        }

        // Where three or more seams meet, their strips leave a hole, which a fan from any one of its corners fills.
        var fanCentres = new Dictionary<Vector3, int>();
        foreach ((int corner, int other) in _seams)
        {
            AddStrip(VertexAt(corner), VertexAt(Next(corner)), Next(other), other);
            AddToFan(corner, Next(other));
            AddToFan(other, Next(corner));
        }

        void AddToFan(int from, int to)
        {
            if (!fanCentres.TryAdd(At(from), from))
            {
                Indices.AddRange(fanCentres[At(from)], to, from);
            }
        }
    }

    private void Divide(Vertex a, Vertex b, Vertex c)
    {
        int edge = EdgeToHalve(a.Position, b.Position, c.Position);
        if (edge == NoEdge)
        {
            Indices.AddRange(a.Index, b.Index, c.Index);
            return;
        }

        (a, b, c) = Rotate(a, b, c, edge);
        var middle = new Vertex(Middle(a.Index, b.Index), (a.Position + b.Position) / 2);
        Divide(a, middle, c);
        Divide(middle, b, c);
    }

    private void AddStrip(Vertex a, Vertex b, int otherA, int otherB)
    {
        if (!IsLong(a.Position, b.Position))
        {
            Indices.AddRange(b.Index, a.Index, otherA, b.Index, otherA, otherB);
            return;
        }

        var middle = new Vertex(Middle(a.Index, b.Index), (a.Position + b.Position) / 2);
        int otherMiddle = Middle(otherA, otherB);
        AddStrip(a, middle, otherA, otherMiddle);
        AddStrip(middle, b, otherMiddle, otherB);
    }

    // An edge is halved from two sides at most, so the second takes its entry away, and the table stays small.
    private int Middle(int a, int b)
    {
        (int, int) key = (Math.Min(a, b), Math.Max(a, b));
        if (!_middles.Remove(key, out int middle))
        {
            middle = Points.Count;
            _middles[key] = middle;
            Points.Add(new MeshPoint(Points[a].Triangle, (Points[a].Weights + Points[b].Weights) / 2));
        }

        return middle;
    }

    private readonly record struct Vertex(int Index, Vector3 Position);
}
