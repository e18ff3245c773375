using Relievo.Assets;

namespace Relievo.Tests;

public class CourtyardTests
{
    [Fact]
    public void TheBuiltInSceneShowsItsWaterGlassSilhouettesAndMovingLight()
    {
        LoadedScene courtyard = SceneFiles.Load("courtyard", Assert.Fail);
        RenderSettings small = courtyard.Settings with { Width = 192, Height = 108, Samples = 1 };
        Scene scene = courtyard.At(0);
        PixelImage<byte> picture = Stage.Picture(scene, small);
        double Changed(Scene other) => picture.Samples.Zip(Stage.Picture(other, small).Samples).ToList()
            .Share(pair => Math.Abs(pair.First - pair.Second) > 12);

        Assert.InRange(Changed(scene with { Water = null }), 0.08, 0.3);
        Assert.InRange(
            Changed(scene with { Objects = [.. scene.Objects.Where(item => item.Material.Glass is null)] }), 0.015, 0.1);
        Assert.InRange(
            Changed(scene with { Objects = [.. scene.Objects.Select(item => item with { Silhouettes = false })] }), 0.03, 0.4);
        Assert.InRange(Changed(scene with { Lights = courtyard.At(2).Lights }), 0.002, 0.1);
        Assert.Equal(0, Changed(courtyard.At(courtyard.Duration)));
    }
}
