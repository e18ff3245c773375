namespace Relievo;

/// <summary>Collects triangles into a mesh, sharing equal vertices and dropping triangles that collapse at a pole.</summary>
/// <param name="size">Stretches the finished mesh, which is built one unit across.</param>
internal sealed class MeshBuilder(Vector3 size)
{
    private readonly List<Vertex> _vertices = [];
    private readonly Dictionary<Vertex, int> _indexOf = [];
    private readonly List<int> _indices = [];

    public Vector3 Size => size;

    /// <summary>
    /// A vertex of a face across an axis, with UVs in metres from the top left of the whole shape as seen from there.
    /// </summary>
    public Vertex Flat(Vector3 position, Vector3 axis)
    {
        (Vector3 right, Vector3 down) = Sides(axis);
        return new(position, axis, new Vector2(Along(right), Along(down)));

        float Along(Vector3 side) => (Vector3.Dot(position, side) + 0.5f) * (side * size).Length();
    }

    /// <summary>Adds a unit square across an axis, <paramref name="offset"/> from the origin.</summary>
    public void AddSquare(Vector3 axis, float offset)
    {
        (Vector3 right, Vector3 down) = Sides(axis);
        AddGrid(1, 1, (u, v) => Flat(axis * offset + right * (u - 0.5f) + down * (v - 0.5f), axis));
    }

    /// <summary>Adds a sheet whose columns run right and whose rows run down, seen from the front.</summary>
    public void AddGrid(int columns, int rows, Func<int, int, Vertex> at)
    {
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                AddTriangle(at(column, row), at(column, row + 1), at(column + 1, row));
                AddTriangle(at(column + 1, row), at(column, row + 1), at(column + 1, row + 1));
            }
        }
    }

    public void AddTriangle(Vertex a, Vertex b, Vertex c)
    {
        if (a.Position != b.Position && b.Position != c.Position && c.Position != a.Position)
        {
            _indices.AddRange(IndexOf(a), IndexOf(b), IndexOf(c));
        }
    }

    public Mesh Build(string name) => new()
    {
        Name = name,

        // Adding zero turns −0 into +0, so that equal values have equal bits.
        Positions = [.. _vertices.Select(vertex => vertex.Position * size + Vector3.Zero)],
        Normals = [.. _vertices.Select(vertex => Vector3.Normalize(vertex.Normal / size) + Vector3.Zero)],
        Uvs = [.. _vertices.Select(vertex => vertex.Uv)],
        Colors = _vertices[0].Color is null ? null : [.. _vertices.Select(vertex => vertex.Color!.Value)],
        Indices = [.. _indices],
    };

    private static (Vector3 Right, Vector3 Down) Sides(Vector3 axis)
    {
        Vector3 down = axis.Y != 0 ? axis.Y * Vector3.UnitZ : -Vector3.UnitY;
        return (Vector3.Cross(axis, down), down);
    }

    private int IndexOf(Vertex vertex)
    {
        if (_indexOf.TryAdd(vertex, _vertices.Count))
        {
            _vertices.Add(vertex);
        }

        return _indexOf[vertex];
    }

    public readonly record struct Vertex(Vector3 Position, Vector3 Normal, Vector2 Uv, Vector3? Color = null);
}
