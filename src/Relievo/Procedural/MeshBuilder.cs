namespace Relievo;

/// <summary>Collects triangles into a mesh, sharing equal vertices and dropping triangles that collapse at a pole.</summary>
internal sealed class MeshBuilder
{
    private readonly OrderedDictionary<Vertex, int> _vertices = [];
    private readonly List<int> _indices = [];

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
        Positions = [.. _vertices.Keys.Select(vertex => vertex.Position + Vector3.Zero)],
        Normals = [.. _vertices.Keys.Select(vertex => vertex.Normal + Vector3.Zero)],
        Uvs = [.. _vertices.Keys.Select(vertex => vertex.Uv)],
        Indices = [.. _indices],
    };

    private int IndexOf(Vertex vertex)
    {
        _vertices.TryAdd(vertex, 0, out int index);
        return index;
    }

    public readonly record struct Vertex(Vector3 Position, Vector3 Normal, Vector2 Uv);
}
