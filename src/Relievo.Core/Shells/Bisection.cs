namespace Relievo;

/// <summary>A point of a mesh: a triangle, and the weights of its three corners.</summary>
internal readonly record struct MeshPoint(int Triangle, Vector3 Weights);

/// <summary>
/// A mesh whose longest edges are halved until none is longer than a limit (Rivara 1984). Whether an edge is halved depends on
/// its two ends alone, so neighbours agree and there are no T-junctions. Where they differ in normals, UVs or colours, and so
/// may be displaced apart, a strip joins them, which has no area until then.
/// </summary>
internal sealed class Bisection
{
    private readonly Mesh _mesh;
    private readonly Vector3[] _positions;
    private readonly List<(int Corner, int Other)> _seams = [];
    private readonly Dictionary<(int, int), int> _middles = [];
    private float _longestSquared;

    /// <param name="mesh">The mesh.</param>
    /// <param name="transform">To the space in which lengths are measured.</param>
    /// <param name="finest">The length below which nothing is gained.</param>
    /// <param name="budget">The most triangles. The mesh's own and their joins are kept, however small it is.</param>
    public Bisection(Mesh mesh, Matrix4x4 transform, float finest, int budget)
    {
        _mesh = mesh;
        _positions = Array.ConvertAll(mesh.Positions, position => Vector3.TransformNormal(position, transform));
        FindSeams();

        // No triangle with edges within a length has more than √3/4 of its square, and floats must tell an edge's ends apart.
        float reach = _positions.Select(position => position.Length()).Where(float.IsFinite).DefaultIfEmpty().Max();
        float byArea = (float)Math.Sqrt(Area(mesh, transform) / (0.433 * Math.Max(budget, 1)));
        Longest = MathF.Max(MathF.Max(finest, float.IsFinite(byArea) ? byArea : 0), MathF.Max(1e-5f * reach, 1e-15f));
        while (!Fits(budget) && Longest < 2 * reach)
        {
            Longest *= 1.1f;
        }

        Build();
    }

    /// <summary>The limit of the edges' length.</summary>
    public float Longest
    {
        get;
        private set => (field, _longestSquared) = (value, value * value);
    }

    /// <summary>The first are the corners of the mesh's own triangles, in order.</summary>
    public List<MeshPoint> Points { get; } = [];

    public List<int> Indices { get; } = [];

    public static double Area(Mesh mesh, Matrix4x4 transform) => Enumerable.Range(0, mesh.TriangleCount).Sum(triangle =>
    {
        Vector3 first = mesh.Positions[mesh.Indices[3 * triangle]];
        return 0.5 * Vector3.Cross(
            Vector3.TransformNormal(mesh.Positions[mesh.Indices[3 * triangle + 1]] - first, transform),
            Vector3.TransformNormal(mesh.Positions[mesh.Indices[3 * triangle + 2]] - first, transform)).Length();
    });

    private static int Next(int corner) => corner % 3 == 2 ? corner - 2 : corner + 1;

    private Vector3 At(int corner) => _positions[_mesh.Indices[corner]];

    private bool IsLong(Vector3 a, Vector3 b) =>
        Vector3.DistanceSquared(a, b) is var squared && squared > _longestSquared && float.IsFinite(squared);

    // Which edge to halve: 0 for ab, 1 for bc, 2 for ca, or -1 for none.
    private int EdgeToHalve(Vector3 a, Vector3 b, Vector3 c)
    {
        (float ab, float bc, float ca) =
            (Vector3.DistanceSquared(a, b), Vector3.DistanceSquared(b, c), Vector3.DistanceSquared(c, a));
        float longest = MathF.Max(ab, MathF.Max(bc, ca));
        return !(longest > _longestSquared && float.IsFinite(longest)) ? -1 : longest == ab ? 0 : longest == bc ? 1 : 2;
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
            if (edge < 0 || room < 0)
            {
                room--;
                return;
            }

            (a, b, c) = edge == 0 ? (a, b, c) : edge == 1 ? (b, c, a) : (c, a, b);
            Count(a, (a + b) / 2, c);
            Count((a + b) / 2, b, c);
        }
    }

    private void Build()
    {
        for (int corner = 0; corner < _mesh.Indices.Length; corner++)
        {
            Points.Add(
                new MeshPoint(corner / 3, corner % 3 == 0 ? Vector3.UnitX : corner % 3 == 1 ? Vector3.UnitY : Vector3.UnitZ));
        }

        for (int corner = 0; corner < _mesh.Indices.Length; corner += 3)
        {
            Divide(new End(corner, At(corner)), new End(corner + 1, At(corner + 1)), new End(corner + 2, At(corner + 2)));
        }

        // Where three or more seams meet, their strips leave a hole, which a fan from any one of its corners fills.
        var hubs = new Dictionary<Vector3, int>();
        foreach ((int corner, int other) in _seams)
        {
            Join(new End(corner, At(corner)), new End(Next(corner), At(Next(corner))), Next(other), other);
            Fill(corner, Next(other));
            Fill(other, Next(corner));
        }

        void Fill(int from, int to)
        {
            if (!hubs.TryAdd(At(from), from))
            {
                Indices.AddRange(hubs[At(from)], to, from);
            }
        }
    }

    private void Divide(End a, End b, End c)
    {
        int edge = EdgeToHalve(a.Position, b.Position, c.Position);
        if (edge < 0)
        {
            Indices.AddRange(a.Index, b.Index, c.Index);
            return;
        }

        (a, b, c) = edge == 0 ? (a, b, c) : edge == 1 ? (b, c, a) : (c, a, b);
        var middle = new End(Middle(a.Index, b.Index), (a.Position + b.Position) / 2);
        Divide(a, middle, c);
        Divide(middle, b, c);
    }

    private void Join(End a, End b, int otherA, int otherB)
    {
        if (!IsLong(a.Position, b.Position))
        {
            Indices.AddRange(b.Index, a.Index, otherA, b.Index, otherA, otherB);
            return;
        }

        var middle = new End(Middle(a.Index, b.Index), (a.Position + b.Position) / 2);
        int otherMiddle = Middle(otherA, otherB);
        Join(a, middle, otherA, otherMiddle);
        Join(middle, b, otherMiddle, otherB);
    }

    // An edge is halved from two sides at most, so the second takes its entry away, and the table stays small.
    private int Middle(int a, int b)
    {
        (int, int) key = (Math.Min(a, b), Math.Max(a, b));
        if (!_middles.Remove(key, out int middle))
        {
            _middles[key] = middle = Points.Count;
            Points.Add(new MeshPoint(Points[a].Triangle, (Points[a].Weights + Points[b].Weights) / 2));
        }

        return middle;
    }

    private readonly record struct End(int Index, Vector3 Position);
}
