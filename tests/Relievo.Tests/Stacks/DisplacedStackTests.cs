namespace Relievo.Tests;

/// <summary>Triplanar and blended materials as real triangles.</summary>
public sealed class DisplacedStackTests
{
    [Theory]
    [InlineData("sphere", "by slope")]
    [InlineData("torus", "splat map")]
    [InlineData("cube", "triplanar")]
    [InlineData("cube", "grey mask")]
    public void ClosedMeshStaysClosedAndWithinItsBudget(string shape, string kind)
    {
        Mesh mesh = BuiltInMeshes.Create(shape);
        int budget = 6 * mesh.TriangleCount + 30_000;
        var placed = new SceneObject(mesh, StackCases.MaterialOf(kind)) { Transform = Matrix4x4.CreateScale(1, 2, 1.3f) };
        var displaced = new DisplacedStack(placed, budget);
        Assert.InRange(displaced.Indices.Count / 3, budget / 2, budget);

        // Every edge is met as often in one direction as in the other, between ends that are equal to the last bit.
        Vector3[] moved = [.. displaced.Points.Select((point, i) =>
            Mix(mesh.Positions, point) + displaced.Offsets[i] * Vector3.Normalize(Mix(mesh.Normals, point)))];
        Dictionary<(Vector3, Vector3), int> edges = [];
        foreach (int[] triangle in displaced.Indices.Chunk(3))
        {
            for (int i = 0; i < 3; i++)
            {
                (Vector3, Vector3) edge = (moved[triangle[i]], moved[triangle[(i + 1) % 3]]);
                edges[edge] = edges.GetValueOrDefault(edge) + 1;
            }
        }

        Assert.Equal(0, edges.Count(edge => edge.Value != edges.GetValueOrDefault((edge.Key.Item2, edge.Key.Item1))));

        Vector3 Mix(Vector3[] values, MeshPoint point) => Enumerable.Range(0, 3)
            .Aggregate(Vector3.Zero, (sum, i) => sum + point.Weights[i] * values[mesh.Indices[3 * point.Triangle + i]]);
    }

    [Theory]
    [InlineData("by slope")]
    [InlineData("splat map")]
    public void VerticesLieOnTheFormulasSurface(string kind)
    {
        var placed =
            new SceneObject(StackCases.Terrain(8), StackCases.MaterialOf(kind)) { Transform = Matrix4x4.CreateRotationY(0.7f) };
        (var displaced, var formula) = (new DisplacedStack(placed, 20_000), new StackFormula(placed));
        Assert.InRange(displaced.Points.Index().Max(each => Math.Abs(
            displaced.Offsets[each.Index] - formula.OffsetAt(each.Item.Triangle, each.Item.Weights.Y, each.Item.Weights.Z))), 0,
                1e-5);
    }

    [Fact]
    public void AmpleBudgetGivesAVertexAtEveryTexelAndATinyOneKeepsTheMesh()
    {
        var placed = new SceneObject(StackCases.Quad(Matrix4x4.Identity),
            StackCases.MaterialOf("triplanar") with { Tiling = new(0.25f) });
        var fine = new DisplacedStack(placed, (int)DisplacedStack.TrianglesWanted(placed));
        Assert.Equal(1, fine.Spacing);
        Assert.Equal(2 * 128 * 128, fine.Indices.Count / 3);
        Assert.Equal(6, new DisplacedStack(placed, 1).Indices.Count);
    }
}
