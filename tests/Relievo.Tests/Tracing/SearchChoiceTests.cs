using Relievo.Rendering;

namespace Relievo.Tests;

public sealed class SearchChoiceTests
{
    private static readonly RenderSettings Large = new(), Small = new() { Width = 320, Height = 180, Samples = 1 };

    private readonly Material _material = new() { Height = HeightField.FromFunction(1024, 1024, uv => uv.X) };

    [Fact]
    public void OnePictureTakesConesOnlyWhereDrawingOutweighsBaking()
    {
        Assert.Equal(Acceleration.Cones, Frame(new SearchChoice(isSoftware: true), Large));
        Assert.Equal(Acceleration.Pyramid, Frame(new SearchChoice(isSoftware: true), Small));
        Assert.Equal(Acceleration.Pyramid, Frame(new SearchChoice(isSoftware: false), Large));
    }

    [Fact]
    public void StillFieldChangesToConesOnceAndMovingOneChangesBackForGood()
    {
        var choice = new SearchChoice(isSoftware: false);
        Acceleration[] chosen = [.. Enumerable.Range(0, 20).Select(_ => Frame(choice, Large))];
        Assert.Equal([Acceleration.Pyramid, Acceleration.Cones], chosen.Distinct());
        Assert.Equal(chosen.Order(), chosen);
        _material.Height.Update(new TexelRegion(0, 0, 1, 1), [7]);
        Assert.All(chosen, _ => Assert.Equal(Acceleration.Pyramid, Frame(choice, Large)));
    }

    [Fact]
    public void BakedConesAndTheUsersChoiceAreAlwaysTaken()
    {
        Assert.Equal(
            Acceleration.Cones, Frame(new SearchChoice(isSoftware: true), Small with { Acceleration = Acceleration.Cones }));
        _material.Height.StoredCones = _ => null;
        Assert.Equal(Acceleration.Cones, Frame(new SearchChoice(isSoftware: false), Small));
        Assert.Equal(
            Acceleration.Pyramid, Frame(new SearchChoice(isSoftware: true), Large with { Acceleration = Acceleration.Pyramid }));
    }

    private Acceleration Frame(SearchChoice choice, RenderSettings settings)
    {
        choice.BeginFrame([new SceneObject(BuiltInMeshes.Create("plane"), _material)], settings);
        return choice.For(_material);
    }
}
