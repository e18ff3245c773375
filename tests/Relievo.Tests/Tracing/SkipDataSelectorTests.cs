using Relievo.Rendering;

namespace Relievo.Tests;

public sealed class SkipDataSelectorTests
{
    private static readonly RenderSettings Exact = new(), Cone = new() { Technique = Technique.Cone };

    private readonly Material _material = new() { Name = "snow", Height = TestFields.Hills(64, 64) };
    private readonly SkipDataSelector _selector = new();
    private readonly List<string> _warnings = [];

    [Fact]
    public void StillFieldGetsWhatAnExportHas()
    {
        Assert.Equal(SkipData.Beams, Frame(Exact));
        Assert.Equal(SkipData.Cones, Frame(Cone));
        Assert.Equal(SkipData.Pyramid, Frame(Exact with { Acceleration = Acceleration.Pyramid }));
        Assert.Equal(SkipData.None, Frame(Exact with { Technique = Technique.Occlusion }));
        Assert.Empty(_warnings);
    }

    [Fact]
    public void ChangingFieldFallsBackToThePyramidSaysSoOnceAndComesBackAtRest()
    {
        Frame(Cone);
        for (ushort i = 0; i < 3; i++)
        {
            _material.Height.Update(new TexelRegion(0, 0, 1, 1), [i]);
            Assert.Equal([SkipData.Pyramid, SkipData.Pyramid], [Frame(Cone), Frame(Exact)]);
            Assert.Equal(SkipData.Beams, Frame(Exact with { Acceleration = Acceleration.Cones }));
        }

        Assert.Contains("'snow' are changing", Assert.Single(_warnings));
        Assert.Equal(SkipData.Cones, Enumerable.Range(0, 100).Select(_ => Frame(Cone)).ToArray()[^1]);
    }

    private SkipData Frame(RenderSettings settings)
    {
        _selector.BeginFrame([new SceneObject(BuiltInMeshes.Create("plane"), _material)], settings, _warnings.Add);
        return _selector.For(_material);
    }
}
