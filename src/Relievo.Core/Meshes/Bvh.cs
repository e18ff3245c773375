namespace Relievo;

/// <summary>A box round some triangles.</summary>
/// <param name="Box">Holds all of them.</param>
/// <param name="Link">
/// In a leaf, the complement of its one triangle's index. Otherwise, the node to go to if the box is missed.
/// </param>
internal readonly record struct BvhNode(Bounds Box, int Link);

/// <summary>
/// A bounding volume hierarchy over triangles. Nodes lie depth first, and each says where to go on a miss (Smits 1998), so that a
/// search needs no stack.
/// </summary>
internal static class Bvh
{
    public static BvhNode[] Build(Vector3[] positions, int[] indices)
    {
        var boxes = new Bounds[indices.Length / 3];
        for (int i = 0; i < boxes.Length; i++)
        {
            (Vector3 a, Vector3 b, Vector3 c) =
                (positions[indices[3 * i]], positions[indices[3 * i + 1]], positions[indices[3 * i + 2]]);
            boxes[i] = new Bounds(Vector3.Min(Vector3.Min(a, b), c), Vector3.Max(Vector3.Max(a, b), c));
        }

        var nodes = new BvhNode[Math.Max(2 * boxes.Length - 1, 0)];
        if (boxes.Length > 0)
        {
            Split([.. Enumerable.Range(0, boxes.Length)], new float[boxes.Length], 0, boxes, nodes);
        }

        return nodes;
    }

    // Writes the node at an index and all below it, halving the triangles along their longest side.
    private static void Split(Span<int> triangles, Span<float> keys, int index, Bounds[] boxes, BvhNode[] nodes)
    {
        Bounds box = Bounds.Empty;
        foreach (int triangle in triangles)
        {
            box = box.Union(boxes[triangle]);
        }

        nodes[index] = new BvhNode(box, triangles.Length == 1 ? ~triangles[0] : index + 2 * triangles.Length - 1);
        if (triangles.Length > 1)
        {
            Vector3 size = box.Size;
            int longest = size.X >= MathF.Max(size.Y, size.Z) ? 0 : size.Y >= size.Z ? 1 : 2, half = triangles.Length / 2;
            for (int i = 0; i < triangles.Length; i++)
            {
                keys[i] = boxes[triangles[i]].Center.GetElement(longest);
            }

            keys[..triangles.Length].Sort(triangles);
            Split(triangles[..half], keys, index + 1, boxes, nodes);
            Split(triangles[half..], keys, index + 2 * half, boxes, nodes);
        }
    }
}
