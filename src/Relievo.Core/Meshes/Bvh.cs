namespace Relievo;

/// <summary>A box round some triangles.</summary>
/// <param name="Box">Holds all of them.</param>
/// <param name="Link">
/// In a leaf, the complement of its one triangle's index. Otherwise, the node to go to if the box is missed.
/// </param>
internal readonly record struct BvhNode(Bounds Box, int Link)
{
    public bool IsLeaf => Link < 0;

    public int Triangle => ~Link;

    public int NextOnMiss => Link;
}

/// <summary>
/// A bounding volume hierarchy over triangles. Nodes lie depth first, and each says where to go on a miss (Smits 1998), so that a
/// search needs no stack. A subtree of n triangles has 2n − 1 nodes.
/// <code>
///       0         node        0    1    2    3    4
///     ┌─┴─┐       on a hit    1    2    3    4    end
///     1   2       on a miss   end  2    end  4    end
///        ┌┴┐
///        3 4
/// </code>
/// </summary>
internal static class Bvh
{
    public static BvhNode[] Build(Vector3[] positions, int[] indices)
    {
        var boxes = new Bounds[indices.Length / 3];
        for (int i = 0; i < boxes.Length; i++)
        {
            Vector3 a = positions[indices[3 * i]];
            Vector3 b = positions[indices[3 * i + 1]];
            Vector3 c = positions[indices[3 * i + 2]];
            boxes[i] = new Bounds(Vector3.Min(Vector3.Min(a, b), c), Vector3.Max(Vector3.Max(a, b), c));
        }

        var nodes = new BvhNode[Math.Max(2 * boxes.Length - 1, 0)];
        if (boxes.Length > 0)
        {
            Split([.. Enumerable.Range(0, boxes.Length)], new float[boxes.Length], 0, boxes, nodes);
        }

        return nodes;
    }

    // Writes the node at an index and all below it, with a median split along the box's longest axis.
    private static void Split(Span<int> triangles, Span<float> keys, int index, Bounds[] boxes, BvhNode[] nodes)
    {
        Bounds box = Bounds.Empty;
        foreach (int triangle in triangles)
        {
            box = box.Union(boxes[triangle]);
        }

        if (triangles.Length == 1)
        {
            nodes[index] = new BvhNode(box, ~triangles[0]);
            return;
        }

        nodes[index] = new BvhNode(box, index + 2 * triangles.Length - 1);
        int axis = Axes.Largest(box.Size);
        for (int i = 0; i < triangles.Length; i++)
        {
            keys[i] = boxes[triangles[i]].Center.GetElement(axis);
        }

        keys[..triangles.Length].Sort(triangles);
        int half = triangles.Length / 2;
        Split(triangles[..half], keys, index + 1, boxes, nodes);
        Split(triangles[half..], keys, index + 2 * half, boxes, nodes);
    }
}
