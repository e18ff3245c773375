using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using SharpGLTF.Schema2;

namespace Relievo.Assets;

/// <summary>Decodes a glTF file's meshes, each once however many nodes show it.</summary>
internal sealed class GltfMeshes(ModelSource source, GltfFile file)
{
    private readonly GltfMaterials _materials = new(source, file);
    private readonly Dictionary<int, List<(ModelPart, (int, float)[]?)>> _meshes = [];

    /// <summary>A part for each primitive, with the joints and weights of its vertices if it has any.</summary>
    public IReadOnlyList<(ModelPart Part, (int Joint, float Weight)[]? Influences)> this[int index] =>
        _meshes.TryGetValue(index, out List<(ModelPart, (int, float)[]?)>? parts) ? parts : _meshes[index] = Read(index);

    private List<(ModelPart, (int, float)[]?)> Read(int index)
    {
        string name = file.Root.LogicalMeshes[index].Name ?? $"mesh {index}";
        List<(ModelPart, (int, float)[]?)> parts = [];
        foreach ((int number, MeshPrimitive primitive) in file.Root.LogicalMeshes[index].Primitives.Index())
        {
            if (primitive.DrawPrimitiveType < PrimitiveType.TRIANGLES || primitive.GetVertexAccessor("POSITION") is null)
            {
                source.Warn?.Invoke(
                    $"'{source.Path}': the mesh {Spelling.Quote(name)} has points or lines, which are not drawn.");
                continue;
            }

            int[] indices = [.. primitive.GetTriangleIndices().SelectMany(corners => new[] { corners.A, corners.B, corners.C })];
            if (indices.Length > 0)
            {
                parts.Add(Read(name, primitive, indices, file.List("meshes")[index]!["primitives"]![number]!["material"]));
            }
        }

        return parts;
    }

    private (ModelPart, (int, float)[]?) Read(string name, MeshPrimitive primitive, int[] indices, JsonNode? materialIndex)
    {
        IReadOnlyDictionary<string, Accessor> attributes = primitive.VertexAccessors;
        int count = attributes["POSITION"].Count;
        if (Array.FindIndex(indices, index => (uint)index >= count) is int bad and >= 0)
        {
            throw file.Error(
                $"the mesh {Spelling.Quote(name)} has the index {(uint)indices[bad]}, out of range for its {count} vertices");
        }

        // glTF asks for flat normals where there are none, so each triangle then gets vertices of its own.
        bool faceted = !attributes.ContainsKey("NORMAL");
        Vector3[] positions = Vectors(attributes, "POSITION")!;
        Vector2[]? uvs = Column(attributes, "TEXCOORD_0", accessor => accessor.AsVector2Array());
        Vector2[]? secondUvs = Column(attributes, "TEXCOORD_1", accessor => accessor.AsVector2Array());
        Vector4[]? tangents = faceted ? null : Column(attributes, "TANGENT", accessor => accessor.AsVector4Array());
        var mesh = new Mesh
        {
            Name = name,
            Positions = positions,
            Normals = faceted ? VertexNormals.Flat(positions) : Completed(Vectors(attributes, "NORMAL")!, positions, indices),
            Uvs = uvs ?? secondUvs ?? new Vector2[positions.Length],
            SecondUvs = secondUvs,
            Tangents = tangents is null || tangents.Contains(default) ? null : tangents,
            Colors = Column(attributes, "COLOR_0", accessor => accessor.AsColorArray().Select(color => color.AsVector3())),
            Indices = faceted ? [.. Enumerable.Range(0, indices.Length)] : indices,
        };
        Material material = _materials[materialIndex];
        var part = new ModelPart(mesh, material)
        {
            HasUvs = (uvs ?? secondUvs) is not null,
            StatesDepth = material.HasRelief,
            Faceted = faceted,
            Targets = [.. Enumerable.Range(0, primitive.MorphTargetsCount).Select(primitive.GetMorphTargetAccessors)
                .Select(target =>
                new MorphTarget(Vectors(target, "POSITION"), Vectors(target, "NORMAL"), Vectors(target, "TANGENT")))],
        };

        List<(Vector4[] Joints, Vector4[] Weights)> sets = [];
        while (Column(attributes, $"JOINTS_{sets.Count}", accessor => accessor.AsVector4Array()) is Vector4[] joints
            && Column(attributes, $"WEIGHTS_{sets.Count}", accessor => accessor.AsVector4Array()) is Vector4[] weights)
        {
            sets.Add((joints, weights));
        }

        return (part, sets.Count > 0 ? Influences(sets) : null);

        Vector3[]? Vectors(IReadOnlyDictionary<string, Accessor> owner, string key) =>
            Column(owner, key, a => a.AsVector3Array());

        T[]? Column<T>(IReadOnlyDictionary<string, Accessor> owner, string key, Func<Accessor, IEnumerable<T>> decode)
            where T : unmanaged
        {
            if (!owner.TryGetValue(key, out Accessor? accessor))
            {
                return null;
            }

            T[] values = accessor.Count == count ? [.. decode(accessor)]
                : throw file.Error($"the mesh {Spelling.Quote(name)} has {accessor.Count} of {key} for {count} vertices");

            // Exporters write NaN for the directions of a triangle without area. Those can be made anew; places cannot.
            if (key is "NORMAL" or "TANGENT" && ZeroWhatIsNotFinite(values))
            {
                source.Warn?.Invoke($"'{source.Path}': the mesh {Spelling.Quote(name)} has a {key.ToLowerInvariant()} that is "
                    + "NaN or infinite, which is made anew.");
            }

            file.Finite(values);
            return faceted ? Array.ConvertAll(indices, index => values[index]) : values;
        }
    }

    private static bool ZeroWhatIsNotFinite<T>(T[] vectors)
        where T : unmanaged
    {
        bool any = false;
        foreach (ref T vector in vectors.AsSpan())
        {
            foreach (float value in MemoryMarshal.Cast<T, float>(new Span<T>(ref vector)))
            {
                if (!float.IsFinite(value))
                {
                    (vector, any) = (default, true);
                }
            }
        }

        return any;
    }

    // A vertex without a normal takes the mean of its triangles', weighted by their areas.
    private static Vector3[] Completed(Vector3[] normals, Vector3[] positions, int[] indices)
    {
        var sums = new Vector3[normals.Contains(default) ? normals.Length : 0];
        for (int i = 0; sums.Length > 0 && i < indices.Length; i += 3)
        {
            (int a, int b, int c) = (indices[i], indices[i + 1], indices[i + 2]);
            Vector3 area = Vector3.Cross(positions[b] - positions[a], positions[c] - positions[a]);
            sums[a] += area;
            sums[b] += area;
            sums[c] += area;
        }

        return [.. normals.Select((normal, i) => VertexNormals.Unit(normal == default ? sums[i] : normal, Vector3.UnitY))];
    }

    private static (int, float)[] Influences(List<(Vector4[] Joints, Vector4[] Weights)> sets)
    {
        int perVertex = 4 * sets.Count;
        var influences = new (int, float)[sets[0].Joints.Length * perVertex];
        for (int vertex = 0; vertex < sets[0].Joints.Length; vertex++)
        {
            // Quantised weights seldom sum to 1, which would pull the vertex toward the origin.
            float total = sets.Sum(set => Vector4.Sum(set.Weights[vertex]));
            for (int i = 0; i < perVertex; i++)
            {
                float weight = total > 0 ? sets[i / 4].Weights[vertex][i % 4] / total : i == 0 ? 1 : 0;
                influences[vertex * perVertex + i] = weight == 0 ? default : ((int)sets[i / 4].Joints[vertex][i % 4], weight);
            }
        }

        return influences;
    }
}
