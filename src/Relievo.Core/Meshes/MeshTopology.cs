namespace Relievo;

/// <summary>Finds which vertices of a mesh coincide, and which faces share an edge.</summary>
internal static class MeshTopology
{
    /// <summary>The link of an edge that has no neighbour.</summary>
    public const int NoNeighbour = -1;

    // Vertices within this fraction of the mesh's diagonal differ only by an exporter's rounding.
    private const float WeldTolerance = 2e-6f;

    // The side of a cell of the spatial hash, in tolerances.
    private const float CellSize = 8;

    /// <summary>Moves vertices that nearly coincide to one position, and returns for each the index of the first there.</summary>
    public static int[] Weld(Vector3[] positions)
    {
        float tolerance = MathF.Max(Bounds.Of(positions).Size.Length() * WeldTolerance, 1e-20f);
        float cell = CellSize * tolerance;
        var firstInCell = new Dictionary<Vector3, int>(positions.Length);
        var welded = new int[positions.Length];
        for (int vertex = 0; vertex < positions.Length; vertex++)
        {
            // Two near vertices may lie in neighbouring cells, so look at each corner of the tolerance's cube.
            int first = -1;
            for (int i = 0; i < 8 && first < 0; i++)
            {
                var toCorner = new Vector3((i & 1) - 0.5f, ((i >> 1) & 1) - 0.5f, (i >> 2) - 0.5f) * (2 * tolerance);
                first = firstInCell.GetValueOrDefault(Vector3.Round((positions[vertex] + toCorner) / cell), -1);
            }

            if (first < 0)
            {
                first = vertex;
                firstInCell[Vector3.Round(positions[vertex] / cell)] = vertex;
            }

            welded[vertex] = first;
            positions[vertex] = positions[first];
        }

        return welded;
    }

    /// <summary>The indices without the faces that have two corners welded together.</summary>
    public static int[] WithoutDegenerateFaces(Mesh mesh, int[] welded)
    {
        var kept = new List<int>(mesh.Indices.Length);
        for (int face = 0; face < mesh.TriangleCount; face++)
        {
            (int a, int b, int c) = mesh.Triangle(face);
            if (welded[a] != welded[b] && welded[b] != welded[c] && welded[c] != welded[a])
            {
                kept.AddRange(a, b, c);
            }
        }

        return [.. kept];
    }

    /// <summary>
    /// For each edge of each face, 4 × the neighbouring face + the same edge's index there, or <see cref="NoNeighbour"/>.
    /// Edge i is opposite vertex i.
    /// </summary>
    public static int[] LinkFaces(int[] indices, int[] welded)
    {
        var links = new int[indices.Length];
        var unpaired = new Dictionary<(int From, int To), int>();
        for (int corner = 0; corner < indices.Length; corner++)
        {
            (int face, int edge) = Math.DivRem(corner, 3);
            int from = welded[indices[3 * face + (edge + 1) % 3]];
            int to = welded[indices[3 * face + (edge + 2) % 3]];

            // The neighbour runs along the edge in the opposite direction.
            if (unpaired.Remove((to, from), out int other))
            {
                links[corner] = 4 * (other / 3) + other % 3;
                links[other] = 4 * face + edge;
            }
            else
            {
                links[corner] = NoNeighbour;
                unpaired[(from, to)] = corner;
            }
        }

        return links;
    }
}
