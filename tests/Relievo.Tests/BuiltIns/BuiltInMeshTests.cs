namespace Relievo.Tests;

public class BuiltInMeshTests
{
    public static TheoryData<string> Names => [.. BuiltInMeshes.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void TrianglesFaceTheWayOfTheirNormalsAndShowMapsUnmirrored(string name)
    {
        Mesh mesh = BuiltInMeshes.Create(name);
        Assert.All(mesh.Indices.Chunk(3), corners =>
        {
            (Vector3[] p, Vector2[] uv) = ([.. corners.Select(i => mesh.Positions[i])], [.. corners.Select(i => mesh.Uvs[i])]);
            Vector3 area = Vector3.Cross(p[1] - p[0], p[2] - p[0]);
            Assert.All(corners, i => Assert.True(Vector3.Dot(Vector3.Normalize(area), mesh.Normals[i]) > 0.5f));

            // With v running down, a counter-clockwise triangle has a negative area in UV.
            (float least, float most) = name is "boulder" or "cliffs" ? (0, 0) : (0.25f, 11f);
            Assert.InRange(-Vector2.Cross(uv[1] - uv[0], uv[2] - uv[0]) / area.Length(), least, most);
        });
    }

    [Theory]
    [InlineData("cube", 1.0, 2)]
    [InlineData("sphere", Math.PI / 6, 2)]
    [InlineData("cylinder", Math.PI / 4, 2)]
    [InlineData("torus", 2 * Math.PI * Math.PI * 0.34 * 0.16 * 0.16, 0)]
    [InlineData("arch", 1 - 0.99 * Math.PI / 2 * 0.39 * 0.39, 2)]
    [InlineData("vessel", null, 0)]
    [InlineData("boulder", null, 2)]
    public void SolidsAreClosedAndHoldTheirVolume(string name, double? volume, int eulerCharacteristic)
    {
        Mesh mesh = BuiltInMeshes.Create(name);
        Vector3[][] triangles = [.. mesh.Indices.Select(i => mesh.Positions[i]).Chunk(3)];
        var edges = new HashSet<(Vector3 From, Vector3 To)>();
        Assert.All(triangles, t => Assert.True(edges.Add((t[0], t[1])) && edges.Add((t[1], t[2])) && edges.Add((t[2], t[0]))));
        Assert.All(edges, edge => Assert.Contains((edge.To, edge.From), edges));
        Assert.Equal(eulerCharacteristic, mesh.Positions.Distinct().Count() - edges.Count / 2 + triangles.Length);
        if (volume is double expected)
        {
            Assert.InRange(triangles.Sum(t => Vector3.Dot(t[0], Vector3.Cross(t[1], t[2])) / 6) / expected, 0.96, 1.0001);
        }
    }

    [Theory]
    [InlineData("plane", 5f, 1f, 0.3f, 1e-4)]
    [InlineData("cube", 4f, 0.2f, 0.7f, 1e-4)]
    [InlineData("cylinder", 0.64f, 3f, 0.64f, 0.02)]
    [InlineData("arch", 2f, 1.5f, 0.4f, 0.2)]
    public void ASizeMakesMoreTilesAndStretchesNone(string name, float x, float y, float z, double tolerance)
    {
        var size = new Vector3(x, y, z);
        Mesh mesh = BuiltInMeshes.Create(name, size);
        Assert.Equal(Bounds.Of(BuiltInMeshes.Create(name).Positions).Size * size, Bounds.Of(mesh.Positions).Size);
        Assert.All(mesh.Indices.Chunk(3).SelectMany(t => t.Zip([t[1], t[2], t[0]])), edge => Assert.Equal(1,
            Vector2.Distance(mesh.Uvs[edge.First], mesh.Uvs[edge.Second])
                / Vector3.Distance(mesh.Positions[edge.First], mesh.Positions[edge.Second]), tolerance));
        Assert.Throws<InputException>(() => BuiltInMeshes.Create(name, size with { Y = 0 }));
    }

    [Fact]
    public void PlaneHasUAlongXAndVAlongZ()
    {
        Mesh plane = BuiltInMeshes.Create("Plane");
        Assert.Equal(2, plane.TriangleCount);
        Assert.Equal(plane.Uvs.Select(uv => new Vector3(uv.X - 0.5f, 0, uv.Y - 0.5f)), plane.Positions);
    }

    [Fact]
    public void UnknownNameListsTheChoices() =>
        Assert.Contains("torus", Assert.Throws<InputException>(() => BuiltInMeshes.Create("donut")).Message);
}
