using System.Runtime.InteropServices;
using SharpGLTF.Schema2;
using Attributes = System.Collections.Generic.IReadOnlyDictionary<string, SharpGLTF.Schema2.Accessor>;

namespace Relievo.Assets;

/// <summary>Decodes the vertex attributes of one glTF primitive.</summary>
/// <param name="source">Takes warnings.</param>
/// <param name="file">Makes errors.</param>
/// <param name="meshName">The mesh that the primitive belongs to.</param>
/// <param name="primitive">It has positions.</param>
/// <param name="indices">Three for each of its triangles.</param>
internal sealed class GltfPrimitiveReader(
    ModelSource source, GltfFile file, string meshName, MeshPrimitive primitive, int[] indices)
{
    // Each JOINTS_n and WEIGHTS_n attribute is a VEC4.
    private const int JointsPerSet = 4;

    private readonly Attributes _attributes = primitive.VertexAccessors;

    /// <summary>glTF asks for flat normals where there are none, so each triangle then gets vertices of its own.</summary>
    public bool IsFaceted => !_attributes.ContainsKey("NORMAL");

    public bool HasUvs => _attributes.ContainsKey("TEXCOORD_0") || _attributes.ContainsKey("TEXCOORD_1");

    private int VertexCount => _attributes["POSITION"].Count;

    private string Subject => $"the mesh {Spelling.Quote(meshName)}";

    public Mesh ReadMesh()
    {
        CheckIndices();
        Vector3[] positions = ReadVector3(_attributes, "POSITION")!;
        Vector2[]? uvs = Read(_attributes, "TEXCOORD_0", accessor => accessor.AsVector2Array());
        Vector2[]? secondUvs = Read(_attributes, "TEXCOORD_1", accessor => accessor.AsVector2Array());
        Vector4[]? tangents = IsFaceted ? null : ReadVector4("TANGENT");
        Vector3[]? normals = ReadVector3(_attributes, "NORMAL");
        return new Mesh
        {
            Name = meshName,
            Positions = positions,
            Normals = normals is null ? VertexNormals.Flat(positions) : FillMissingNormals(normals, positions),
            Uvs = uvs ?? secondUvs ?? new Vector2[positions.Length],
            SecondUvs = secondUvs,
            Tangents = tangents is null || tangents.Contains(Vector4.Zero) ? null : tangents,
            Colors = Read(_attributes, "COLOR_0", accessor => accessor.AsColorArray().Select(color => color.AsVector3())),
            Indices = IsFaceted ? [.. Enumerable.Range(0, indices.Length)] : indices,
        };
    }

    public MorphTarget[] ReadMorphTargets()
    {
        var targets = new MorphTarget[primitive.MorphTargetsCount];
        for (int i = 0; i < targets.Length; i++)
        {
            Attributes offsets = primitive.GetMorphTargetAccessors(i);
            targets[i] = new MorphTarget(
                ReadVector3(offsets, "POSITION"), ReadVector3(offsets, "NORMAL"), ReadVector3(offsets, "TANGENT"));
        }

        return targets;
    }

    /// <summary>The joints of each vertex in turn, with weights that sum to 1; null if the primitive is not skinned.</summary>
    public (int Joint, float Weight)[]? ReadInfluences()
    {
        List<(Vector4[] Joints, Vector4[] Weights)> sets = [];
        while (ReadVector4($"JOINTS_{sets.Count}") is Vector4[] joints
            && ReadVector4($"WEIGHTS_{sets.Count}") is Vector4[] weights)
        {
            sets.Add((joints, weights));
        }

        if (sets.Count == 0)
        {
            return null;
        }

        int vertices = sets[0].Joints.Length;
        int perVertex = JointsPerSet * sets.Count;
        var influences = new (int, float)[vertices * perVertex];
        for (int vertex = 0; vertex < vertices; vertex++)
        {
            // Quantised weights seldom sum to 1, which would pull the vertex toward the origin.
            float total = sets.Sum(set => Vector4.Sum(set.Weights[vertex]));
            for (int i = 0; i < perVertex; i++)
            {
                // A vertex without any weight follows its first joint.
                (int set, int lane) = Math.DivRem(i, JointsPerSet);
                float fallback = i == 0 ? 1 : 0;
                float weight = total > 0 ? sets[set].Weights[vertex][lane] / total : fallback;
                if (weight != 0)
                {
                    influences[vertex * perVertex + i] = ((int)sets[set].Joints[vertex][lane], weight);
                }
            }
        }

        return influences;
    }

    /// <summary>Sets to zero each vector that has a NaN or an infinity, and tells whether there was any.</summary>
    private static bool ZeroNonFinite<T>(T[] vectors)
        where T : unmanaged
    {
        bool any = false;
        foreach (ref T vector in vectors.AsSpan())
        {
            foreach (float value in MemoryMarshal.Cast<T, float>(new Span<T>(ref vector)))
            {
                if (!float.IsFinite(value))
                {
                    vector = default;
                    any = true;
                }
            }
        }

        return any;
    }

    private void CheckIndices()
    {
        int count = VertexCount;
        foreach (int index in indices)
        {
            if ((uint)index >= count)
            {
                throw file.Error($"{Subject} has the index {(uint)index}, out of range for its {count} vertices");
            }
        }
    }

    private Vector3[]? ReadVector3(Attributes attributes, string key) =>
        Read(attributes, key, accessor => accessor.AsVector3Array());

    private Vector4[]? ReadVector4(string key) => Read(_attributes, key, accessor => accessor.AsVector4Array());

    /// <summary>An attribute's value at each vertex of the result; null if the attribute is missing.</summary>
    private T[]? Read<T>(Attributes attributes, string key, Func<Accessor, IEnumerable<T>> decode)
        where T : unmanaged
    {
        if (!attributes.TryGetValue(key, out Accessor? accessor))
        {
            return null;
        }

        if (accessor.Count != VertexCount)
        {
            throw file.Error($"{Subject} has {accessor.Count} of {key} for {VertexCount} vertices");
        }

        // Exporters write NaN for the directions of a triangle without area. Directions can be computed again; positions cannot.
        T[] values = [.. decode(accessor)];
        if (key is "NORMAL" or "TANGENT" && ZeroNonFinite(values))
        {
            source.Warn?.Invoke(
                $"'{source.Path}': {Subject} has a {key.ToLowerInvariant()} that is NaN or infinite, which is made anew.");
        }

        file.RequireFinite(values);
        return IsFaceted ? Array.ConvertAll(indices, index => values[index]) : values;
    }

    /// <summary>Unit normals. A vertex whose normal is zero takes the mean of its triangles', weighted by their areas.</summary>
    private Vector3[] FillMissingNormals(Vector3[] normals, Vector3[] positions)
    {
        Vector3[] sums = normals.Contains(Vector3.Zero) ? SumFaceNormals(positions) : [];
        return [.. normals.Select((normal, i) => VertexNormals.Unit(normal == Vector3.Zero ? sums[i] : normal, Vector3.UnitY))];
    }

    private Vector3[] SumFaceNormals(Vector3[] positions)
    {
        var sums = new Vector3[positions.Length];
        for (int i = 0; i < indices.Length; i += 3)
        {
            (int a, int b, int c) = (indices[i], indices[i + 1], indices[i + 2]);
            Vector3 areaNormal = Vector3.Cross(positions[b] - positions[a], positions[c] - positions[a]);
            sums[a] += areaNormal;
            sums[b] += areaNormal;
            sums[c] += areaNormal;
        }

        return sums;
    }
}
