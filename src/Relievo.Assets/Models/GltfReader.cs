using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using Accessor = SharpGLTF.Schema2.Accessor;
using DimensionType = SharpGLTF.Schema2.DimensionType;

namespace Relievo.Assets;

/// <summary>Builds a model from a glTF file's default scene: its nodes, skins and animations.</summary>
internal sealed class GltfReader(ModelSource source, GltfFile file)
{
    private readonly List<ModelNode> _nodes = [];

    // From the file's node indices to ours, in which parents come first.
    private readonly OrderedDictionary<int, int> _order = [];

    public static Model Read(ModelSource source)
    {
        try
        {
            return new GltfReader(source, new GltfFile(source)).Build();
        }
        catch (JsonException invalid)
        {
            throw new InputException(
                $"'{source.Path}' line {invalid.LineNumber + 1}: this is not valid glTF. Download or export the model again.",
                invalid);
        }
        catch (Exception damage) when (damage is not (InputException or OutOfMemoryException or OperationCanceledException))
        {
            // A value of the wrong type or a missing one surfaces as whatever the JSON or glTF library happens to throw.
            string cause = damage is NullReferenceException ? "a required value is missing" : damage.Message.Split('\r', '\n')[0];
            throw new InputException($"'{source.Path}' is not valid glTF ({cause.TrimEnd('.')}). Export the model again.",
                damage);
        }
    }

    private Model Build()
    {
        JsonArray nodes = file.List("nodes");
        int[] roots = [.. Enumerable.Range(0, nodes.Count).Except(nodes.SelectMany(node => Indices(node!["children"])))];
        int[] shown = file.List("scenes").Count == 0 ? roots : Indices(file.Entry("scenes", file.Json["scene"] ?? 0)["nodes"]);

        // Joints may lie outside the scene, so every node is placed, and those of the scene are drawn.
        HashSet<int> visible = [.. shown];
        var waiting = new Queue<(int Index, int Parent)>(roots.Select(root => (root, -1)));
        while (waiting.TryDequeue(out (int Index, int Parent) next))
        {
            _order.Add(next.Index, _nodes.Count);
            _nodes.Add(ReadNode(nodes[next.Index]!, next.Parent));
            foreach (int child in Indices(nodes[next.Index]!["children"]))
            {
                waiting.Enqueue((child, _nodes.Count - 1));
                if (visible.Contains(next.Index))
                {
                    visible.Add(child);
                }
            }
        }

        var meshes = new GltfMeshes(source, file);
        List<ModelPart> parts = [];
        long triangles = 0;
        visible.RemoveWhere(index => nodes[index]!["mesh"] is null);
        foreach ((int index, int place) in _order.Where(pair => visible.Contains(pair.Key)))
        {
            JsonNode node = nodes[index]!;
            foreach ((ModelPart part, (int Joint, float Weight)[]? influences) in meshes[file.Index("meshes", node["mesh"])])
            {
                Limits.CheckTriangles(triangles += part.Mesh.TriangleCount, source.Path);
                Skin? skin = node["skin"] is null || influences is null ? null : ReadSkin(node["skin"], part.Mesh, influences);
                parts.Add(part with { Node = place, Skin = skin });
            }
        }

        return new Model(parts, [.. _nodes], [.. file.List("animations").Select(ReadClip)]);
    }

    private int[] Indices(JsonNode? nodes) => [.. (nodes?.AsArray() ?? []).Select(node => file.Index("nodes", node))];

    private ModelNode ReadNode(JsonNode node, int parent) => new(parent)
    {
        Matrix = file.Numbers(node["matrix"]) is float[] matrix ? MemoryMarshal.Cast<float, Matrix4x4>(matrix)[0] : null,
        Translation = new Vector3(file.Numbers(node["translation"]) ?? [0, 0, 0]),
        Rotation = new Vector4(file.Numbers(node["rotation"]) ?? [0, 0, 0, 1]) is var turn && turn.LengthSquared() > 0
            ? Quaternion.Normalize(turn.AsQuaternion()) : Quaternion.Identity,
        Scale = new Vector3(file.Numbers(node["scale"]) ?? [1, 1, 1]),
        Weights = file.Numbers(node["weights"] ?? (node["mesh"] is null ? null : file.Entry("meshes", node["mesh"])["weights"]))
            ?? [],
    };

    private Skin ReadSkin(JsonNode? reference, Mesh mesh, (int Joint, float Weight)[] influences)
    {
        JsonNode skin = file.Entry("skins", reference);
        int[] joints = Array.ConvertAll(Indices(skin["joints"]), joint => _order[joint]);
        Matrix4x4[] inverseBinds = skin["inverseBindMatrices"] is JsonNode matrices
            ? file.Finite([.. file.Accessor(matrices).AsMatrix4x4Array()])
            : Array.ConvertAll(joints, _ => Matrix4x4.Identity);
        return inverseBinds.Length >= joints.Length && Array.TrueForAll(influences, by => (uint)by.Joint < joints.Length)
            ? new Skin(joints, inverseBinds, influences)
            : throw file.Error($"the mesh {Spelling.Quote(mesh.Name)} has a joint index out of range for its skin");
    }

    private Clip ReadClip(JsonNode? animation, int number)
    {
        string name = (string?)animation!["name"] ?? $"animation {number}";
        List<(int, NodeProperty, Curve)> channels = [];
        foreach (JsonNode? channel in animation["channels"]!.AsArray())
        {
            // Other targets belong to extensions, which have been warned of.
            if (channel!["target"]!["node"] is not JsonNode node
                || Names.Parse<NodeProperty>((string)channel["target"]!["path"]!) is not NodeProperty property)
            {
                continue;
            }

            JsonNode sampler = animation["samplers"]![(int)channel["sampler"]!]!;
            (float[] times, float[] values) = (Floats(file.Accessor(sampler["input"])), Floats(file.Accessor(sampler["output"])));
            var curve = new Curve(times, values, (string?)sampler["interpolation"] switch
            {
                "STEP" => Interpolation.Step,
                "CUBICSPLINE" => Interpolation.Smooth,
                _ => Interpolation.Linear,
            });
            bool fits = property == NodeProperty.Weights || curve.Components == (property == NodeProperty.Rotation ? 4 : 3);
            if (!fits || times.Zip(times.Skip(1)).Any(pair => pair.First > pair.Second))
            {
                throw file.Error($"the keyframes of the animation {Spelling.Quote(name)} are out of order or of the wrong size");
            }

            channels.Add((_order[file.Index("nodes", node)], property, curve));
        }

        return new Clip(name, channels);
    }

    private float[] Floats(Accessor accessor) => file.Finite<float>(accessor.Dimensions switch
    {
        DimensionType.VEC3 => [.. MemoryMarshal.Cast<Vector3, float>([.. accessor.AsVector3Array()])],
        DimensionType.VEC4 => [.. MemoryMarshal.Cast<Vector4, float>([.. accessor.AsVector4Array()])],
        _ => [.. accessor.AsScalarArray()],
    });
}
