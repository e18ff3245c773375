namespace Relievo;

/// <summary>A shell as <c>shell.glsl</c> reads it, and the hull whose fragments start its rays.</summary>
/// <remarks>
/// The table has two texels for each face, and then two for each vertex, or four if the shell has creases:
/// <code>
///   face     (the three vertices' first texels, 1 if the shell has no creases)   (the three links, 0)
///   vertex   (position, u)   (D, v)   [ (drift, 0, 0)   (normal, 0) ]
/// </code>
/// </remarks>
internal static class ShellTable
{
    /// <summary>Texels in a row of the table.</summary>
    public const int Width = 1024;

    /// <summary>
    /// Indices are stored in floats, which hold whole numbers up to 2²⁴, and a link is four times a face's index.
    /// </summary>
    public const int MostFaces = 1 << 20;

    /// <summary>How far the bottom lies under the lowest texel, in units of height, as in <c>reliefHullPlace</c>.</summary>
    public const float FloorGap = 1e-3f;

    // A hull vertex is coded as CodesPerFace × face + its index in the face, plus OnTop if it is on top.
    private const int CodesPerFace = 8, OnTop = 4;

    /// <summary>The texels of <c>reliefShellMap</c>, in whole rows.</summary>
    public static Vector4[] Texels(Shell shell)
    {
        int firstVertex = 2 * shell.FaceCount;
        int stride = VertexStride(shell);
        Vector4[] texels = Rows(firstVertex + stride * shell.Uvs.Length);
        for (int face = 0; face < shell.FaceCount; face++)
        {
            float Corner(int i) => firstVertex + stride * shell.Vertex(face, i);
            texels[2 * face] = new Vector4(Corner(0), Corner(1), Corner(2), shell.HasCreases ? 0 : 1);
            texels[2 * face + 1] = new Vector4(shell.Links[3 * face], shell.Links[3 * face + 1], shell.Links[3 * face + 2], 0);
        }

        for (int vertex = 0; vertex < shell.Uvs.Length; vertex++)
        {
            Span<Vector4> own = texels.AsSpan(firstVertex + stride * vertex);
            own[0] = new Vector4(shell.Mesh.Positions[vertex], shell.Uvs[vertex].X);
            own[1] = new Vector4(shell.Directions[vertex], shell.Uvs[vertex].Y);
            if (shell.HasCreases)
            {
                own[2] = new Vector4(shell.Drifts[vertex], 0, 0);
                own[3] = new Vector4(shell.Mesh.Normals[vertex], 0);
            }
        }

        return texels;
    }

    /// <summary>An empty table with room for this many texels.</summary>
    public static Vector4[] Rows(int texels) => new Vector4[(texels / Width + 1) * Width];

    /// <summary>
    /// The hull's triangles, counter-clockwise from outside. Each vertex is a code that the vertex shader expands.
    /// The first <c>Outer</c> vertices are the top and the open edges' sides; the rest close an open mesh from below.
    /// </summary>
    public static (int[] Vertices, int Outer) Hull(Shell shell)
    {
        var hull = new List<int>(3 * shell.FaceCount);
        for (int face = 0; face < shell.FaceCount; face++)
        {
            int bottom = CodesPerFace * face;
            int top = bottom + OnTop;
            hull.AddRange(top, top + 1, top + 2);
            for (int edge = 0; edge < 3; edge++)
            {
                if (shell.Edge(face, edge) == EdgeKind.Open)
                {
                    int from = (edge + 1) % 3;
                    int to = (edge + 2) % 3;
                    hull.AddRange(bottom + from, bottom + to, top + to);
                    hull.AddRange(bottom + from, top + to, top + from);
                }
            }
        }

        int outer = hull.Count;
        if (shell.IsOpen)
        {
            for (int face = 0; face < shell.FaceCount; face++)
            {
                int bottom = CodesPerFace * face;
                hull.AddRange(bottom, bottom + 2, bottom + 1);
            }
        }

        return ([.. hull], outer);
    }

    private static int VertexStride(Shell shell) => shell.HasCreases ? 4 : 2;
}
