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

    // From each node's index in the file to its index in _nodes, where parents come before their children.
    private readonly OrderedDictionary<int, int> _nodeIndices = [];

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
            throw new InputException(
                $"'{source.Path}' is not valid glTF ({cause.TrimEnd('.')}). Export the model again.", damage);
        }
    }

    private static Interpolation ParseInterpolation(string? name) => name switch
    {
        "STEP" => Interpolation.Step,
        "CUBICSPLINE" => Interpolation.Smooth,
        _ => Interpolation.Linear,
    };

    private Model Build()
    {
        HashSet<int> inScene = ReadNodes();
        List<ModelPart> parts = ReadParts(inScene);
        return new Model(parts, [.. _nodes], [.. file.List("animations").Select(ReadClip)]);
    }

    /// <summary>Reads every node, as joints may lie outside the scene, and returns the file's indices of those in it.</summary>
    private HashSet<int> ReadNodes()
    {
        JsonArray nodes = file.List("nodes");
        int[] roots = [.. Enumerable.Range(0, nodes.Count).Except(nodes.SelectMany(node => file.NodeIndices(node!["children"])))];
        bool hasScenes = file.List("scenes").Count > 0;
        HashSet<int> inScene = [.. hasScenes ? file.NodeIndices(file.Entry("scenes", file.Json["scene"] ?? 0)["nodes"]) : roots];
        var queue = new Queue<(int Index, int Parent)>(roots.Select(root => (root, -1)));
        while (queue.Count > 0)
        {
            (int index, int parent) = queue.Dequeue();
            _nodeIndices.Add(index, _nodes.Count);
            _nodes.Add(ReadNode(nodes[index]!, parent));
            foreach (int child in file.NodeIndices(nodes[index]!["children"]))
            {
                queue.Enqueue((child, _nodeIndices[index]));
                if (inScene.Contains(index))
                {
                    inScene.Add(child);
                }
            }
        }

        return inScene;
    }

    private ModelNode ReadNode(JsonNode node, int parent) => new(parent)
    {
        Matrix = file.Numbers(node["matrix"]) is float[] matrix ? MemoryMarshal.Cast<float, Matrix4x4>(matrix)[0] : null,
        Translation = new Vector3(file.Numbers(node["translation"]) ?? [0, 0, 0]),
        Rotation = ReadRotation(node),
        Scale = new Vector3(file.Numbers(node["scale"]) ?? [1, 1, 1]),
        Weights = ReadMorphWeights(node),
    };

    private Quaternion ReadRotation(JsonNode node)
    {
        var rotation = new Vector4(file.Numbers(node["rotation"]) ?? [0, 0, 0, 1]);
        return rotation.LengthSquared() > 0 ? Quaternion.Normalize(rotation.AsQuaternion()) : Quaternion.Identity;
    }

    /// <summary>The node's own weights, or else its mesh's.</summary>
    private float[] ReadMorphWeights(JsonNode node)
    {
        JsonNode? weights = node["weights"];
        if (weights is null && node["mesh"] is JsonNode mesh)
        {
            weights = file.Entry("meshes", mesh)["weights"];
        }

        return file.Numbers(weights) ?? [];
    }

    private List<ModelPart> ReadParts(HashSet<int> inScene)
    {
        var meshes = new GltfMeshes(source, file);
        JsonArray nodes = file.List("nodes");
        List<ModelPart> parts = [];
        long triangles = 0;
        foreach ((int fileIndex, int nodeIndex) in _nodeIndices)
        {
            JsonNode node = nodes[fileIndex]!;
            if (!inScene.Contains(fileIndex) || node["mesh"] is not JsonNode mesh)
            {
                continue;
            }

            foreach ((ModelPart part, (int Joint, float Weight)[]? influences) in meshes.Parts(file.Index("meshes", mesh)))
            {
                triangles += part.Mesh.TriangleCount;
                Limits.CheckTriangles(triangles, source.Path);
                Skin? skin = node["skin"] is null || influences is null ? null : ReadSkin(node["skin"], part.Mesh, influences);
                parts.Add(part with { Node = nodeIndex, Skin = skin });
            }
        }

        return parts;
    }

    private Skin ReadSkin(JsonNode? reference, Mesh mesh, (int Joint, float Weight)[] influences)
    {
        JsonNode skin = file.Entry("skins", reference);
        int[] joints = Array.ConvertAll(file.NodeIndices(skin["joints"]), joint => _nodeIndices[joint]);
        Matrix4x4[] inverseBinds = skin["inverseBindMatrices"] is JsonNode matrices
            ? file.RequireFinite([.. file.Accessor(matrices).AsMatrix4x4Array()])
            : Array.ConvertAll(joints, _ => Matrix4x4.Identity);
        if (inverseBinds.Length < joints.Length || Array.Exists(influences, influence => (uint)influence.Joint >= joints.Length))
        {
            throw file.Error($"the mesh {Spelling.Quote(mesh.Name)} has a joint index out of range for its skin");
        }

        return new Skin(joints, inverseBinds, influences);
    }

    private Clip ReadClip(JsonNode? animation, int number)
    {
        string name = (string?)animation!["name"] ?? $"animation {number}";
        List<(int, NodeProperty, Curve)> channels = [];
        foreach (JsonNode? channel in animation["channels"]!.AsArray())
        {
            // Other targets belong to extensions, which have been warned of.
            JsonNode target = channel!["target"]!;
            if (target["node"] is not JsonNode node
                || Names.Parse<NodeProperty>((string)target["path"]!) is not NodeProperty property)
            {
                continue;
            }

            Curve curve = ReadCurve(animation["samplers"]![(int)channel["sampler"]!]!, property, name);
            channels.Add((_nodeIndices[file.Index("nodes", node)], property, curve));
        }

        return new Clip(name, channels);
    }

    private Curve ReadCurve(JsonNode sampler, NodeProperty property, string animation)
    {
        float[] times = Floats(file.Accessor(sampler["input"]));
        float[] values = Floats(file.Accessor(sampler["output"]));
        var curve = new Curve(times, values, ParseInterpolation((string?)sampler["interpolation"]));
        bool hasRightSize = property switch
        {
            NodeProperty.Weights => true,
            NodeProperty.Rotation => curve.Components == 4,
            _ => curve.Components == 3,
        };
        bool isInOrder = times.Zip(times.Skip(1)).All(pair => pair.First <= pair.Second);
        if (!hasRightSize || !isInOrder)
        {
            throw file.Error($"the keyframes of the animation {Spelling.Quote(animation)} are out of order or of the wrong size");
        }

        return curve;
    }

    private float[] Floats(Accessor accessor) => file.RequireFinite<float>(accessor.Dimensions switch
    {
        DimensionType.VEC3 => [.. MemoryMarshal.Cast<Vector3, float>([.. accessor.AsVector3Array()])],
        DimensionType.VEC4 => [.. MemoryMarshal.Cast<Vector4, float>([.. accessor.AsVector4Array()])],
        _ => [.. accessor.AsScalarArray()],
    });
}
