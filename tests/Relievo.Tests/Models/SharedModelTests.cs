using Relievo.Assets;
using SharpGLTF.Schema2;

namespace Relievo.Tests;

public sealed class SharedModelTests
{
    [Fact]
    public void GeneratedTangentsMatchThoseThatTheFileSupplies()
    {
        Mesh mesh = Assert.Single(Load("NormalTangentMirrorTest/NormalTangentMirrorTest.glb").At()).Mesh;
        Vector4[] generated = MikkTangents.AtCorners(mesh with { Tangents = null }, 0);
        Vector4[] supplied = Array.ConvertAll(mesh.Indices, index => mesh.Tangents![index]);

        Assert.Equal([-1, 1], supplied.Select(tangent => tangent.W).Distinct().Order());
        Assert.Equal(supplied.Select(tangent => tangent.W), generated.Select(tangent => tangent.W));
        float worst = supplied.Zip(generated, Vector4.Distance).Max();
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"{supplied.Length} corners, at worst {float.RadiansToDegrees(worst)}° apart");
        Assert.InRange(float.RadiansToDegrees(worst), 0, 0.1f);
    }

    [Theory]
    [InlineData("Survey", 1.3f)]
    [InlineData("Walk", 0.3f)]
    [InlineData("Run", 0.77f)]
    public void TheFoxIsPosedAsSharpGltfPosesIt(string animation, float time)
    {
        ModelRoot root = ModelRoot.Load(Repository.SharedData("meshes/Fox/Fox.glb"));
        Animation clip = root.LogicalAnimations.Single(candidate => candidate.Name == animation);
        Node node = root.LogicalNodes.Single(candidate => candidate.Skin is not null);
        Matrix4x4[] joints = [.. Enumerable.Range(0, node.Skin.JointsCount).Select(node.Skin.GetJoint)
            .Select(joint => joint.InverseBindMatrix * joint.Joint.GetWorldMatrix(clip, time))];
        IReadOnlyDictionary<string, Accessor> data = node.Mesh.Primitives[0].VertexAccessors;
        Vector3[] expected = [.. data["POSITION"].AsVector3Array()
            .Zip(data["JOINTS_0"].AsVector4Array(), data["WEIGHTS_0"].AsVector4Array())
            .Select(vertex => Enumerable.Range(0, 4).Aggregate(Vector3.Zero, (sum, i) =>
                sum + vertex.Third[i] * Vector3.Transform(vertex.First, joints[(int)vertex.Second[i]])))];

        foreach (Model fox in new[] { Load("Fox/Fox.glb"), Load("Fox/Fox.gltf") })
        {
            // The fox is 150 units long.
            Vector3[] posed = fox.At(time, animation)[0].Mesh.Positions;
            Assert.InRange(expected.Zip(posed, Vector3.Distance).Max(), 0, 0.01f);
            Assert.True(fox.At(0, animation)[0].Mesh.Positions.Zip(posed, Vector3.Distance).Max() > 5);
        }
    }

    private static Model Load(string name) => ModelFiles.Load(Repository.SharedData(Path.Combine("meshes", name)));
}
