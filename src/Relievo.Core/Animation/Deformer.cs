namespace Relievo;

/// <summary>
/// Morphs and skins one part on the CPU. The result is an ordinary mesh, so relief follows the stretched surface by the same
/// rules as on any other.
/// </summary>
internal sealed class Deformer(ModelPart part)
{
    private static readonly Matrix4x4 Mirror = Matrix4x4.CreateScale(-1, 1, 1);

    private PosedMesh? _last;

    public (Mesh Mesh, Matrix4x4 Transform) Pose(float[] weights, Matrix4x4[] nodeToWorld)
    {
        Matrix4x4 transform = nodeToWorld[part.Node];
        Matrix4x4[] joints = [];
        if (part.Skin is Skin skin)
        {
            // Joints alone place a skinned mesh. If they mirror it, the mirror goes to the transform, where a renderer sees it.
            joints = [.. skin.Nodes.Select((node, joint) => skin.InverseBinds[joint] * nodeToWorld[node])];
            transform = joints[0].GetDeterminant() < 0 ? Mirror : Matrix4x4.Identity;
            joints = [.. joints.Select(joint => joint * transform)];
        }

        PosedMesh? last = _last;
        if (last is null || !weights.AsSpan().SequenceEqual(last.Weights) || !joints.AsSpan().SequenceEqual(last.Joints))
        {
            last = new PosedMesh(weights, joints, Deform(weights, joints));
            _last = last;
        }

        return (last.Mesh, transform);
    }

    private Mesh Deform(float[] weights, Matrix4x4[] joints)
    {
        Mesh rest = part.Mesh;
        Vector3[] positions = [.. rest.Positions];
        Vector3[] normals = [.. rest.Normals];
        Vector4[]? tangents = rest.Tangents?.ToArray();
        ApplyMorphTargets(weights, positions, normals, tangents);
        ApplySkin(joints, positions, normals, tangents);
        return rest with
        {
            Positions = positions,
            Normals = part.Faceted ? VertexNormals.Flat(positions) : normals,
            Tangents = tangents,
        };
    }

    private void ApplyMorphTargets(float[] weights, Vector3[] positions, Vector3[] normals, Vector4[]? tangents)
    {
        foreach ((MorphTarget target, float weight) in part.Targets.Zip(weights).Where(pair => pair.Second != 0))
        {
            for (int i = 0; i < positions.Length; i++)
            {
                positions[i] += weight * (target.Positions?[i] ?? default);
                normals[i] += weight * (target.Normals?[i] ?? default);
                tangents?[i] += new Vector4(weight * (target.Tangents?[i] ?? default), 0);
            }
        }
    }

    // Linear blend skinning. Without a skin, it only brings morphed normals and tangents back to unit length.
    private void ApplySkin(Matrix4x4[] joints, Vector3[] positions, Vector3[] normals, Vector4[]? tangents)
    {
        (int Joint, float Weight)[] influences = part.Skin?.Influences ?? [];
        int perVertex = influences.Length / positions.Length;
        for (int i = 0; i < positions.Length; i++)
        {
            Matrix4x4 blend = perVertex == 0 ? Matrix4x4.Identity : default;
            foreach ((int joint, float weight) in influences.AsSpan(i * perVertex, perVertex))
            {
                blend += joints[joint] * weight;
            }

            positions[i] = Vector3.Transform(positions[i], blend);
            normals[i] = VertexNormals.Unit(ByCofactors(normals[i], blend), part.Mesh.Normals[i]);
            if (tangents is not null)
            {
                Vector3 tangent = Vector3.TransformNormal(tangents[i].AsVector3(), blend);
                tangents[i] = new Vector4(VertexNormals.Unit(tangent, default), tangents[i].W);
            }
        }
    }

    // The cofactor matrix is the inverse transpose times the determinant, and exists even for a singular blend of joints.
    private static Vector3 ByCofactors(Vector3 normal, Matrix4x4 matrix)
    {
        Vector3 x = matrix.X.AsVector3();
        Vector3 y = matrix.Y.AsVector3();
        Vector3 z = matrix.Z.AsVector3();
        return normal.X * Vector3.Cross(y, z) + normal.Y * Vector3.Cross(z, x) + normal.Z * Vector3.Cross(x, y);
    }

    private sealed record PosedMesh(float[] Weights, Matrix4x4[] Joints, Mesh Mesh);
}
