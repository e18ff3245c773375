using Relievo.Assets;

namespace Relievo.Tests;

public class CanyonTests
{
    [Fact]
    public void TheBuiltInSceneLoadsWithoutDoubtsAndUsesEveryLayer()
    {
        IReadOnlyList<SceneObject> objects = SceneFiles.Load("canyon", Assert.Fail).At().Objects;
        SceneObject cliffs = objects.First(item => item.Mesh.Name == "cliffs");
        SceneObject trail = objects.Single(item => item.Mesh.Name == "trail");
        Assert.Equal((MappingMode.Triplanar, BlendSource.Slope), (cliffs.Material.Mapping, cliffs.Material.Blend!.Source));
        Assert.All(cliffs.Mesh.Uvs, uv => Assert.Equal(default, uv));
        Assert.Equal(["cobbles", "gravel", "sand"], trail.Material.AllLayers.Select(layer => layer.Name));

        // Each of the path's layers has places to itself, and there are places where all three meet.
        Vector3[] weights = [.. trail.Mesh.Colors!.Select(color => new Vector3(1 - color.X - color.Y, color.X, color.Y))];
        Assert.All(weights, weight => Assert.InRange(weight.X, -1e-6f, 1));
        Assert.All([0, 1, 2], layer => Assert.InRange(weights.Count(weight => weight[layer] > 0.99f), 100, weights.Length));
        Assert.Contains(weights, weight => Vector3.GreaterThanAll(weight, new Vector3(0.25f)));
    }
}
