using System.Reflection;

namespace Relievo.Tests;

/// <summary>A material's stack is cached, and the cache never shows.</summary>
public sealed class MaterialStackTests
{
    private readonly Material _rock = new()
    {
        Height = new HeightField(2, 1, [0, 65535]),
        Depth = 0.5f,
        Level = 0,
        Mapping = MappingMode.Triplanar,
    };

    [Fact]
    public void StackIsBuiltOnceAndReadingOffsetsAllocatesNothing()
    {
        Assert.Same(MaterialStack.Of(_rock), MaterialStack.Of(_rock));
        long before = GC.GetAllocatedBytesForCurrentThread();
        float highest = _rock.Offsets.Highest;
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(0.5f, highest);
    }

    [Fact]
    public void CopyStaysEqualAndChangedCopyHasItsOwnStack()
    {
        Material copy = _rock with { };
        int hash = _rock.GetHashCode();
        Assert.Equal(0.5f, _rock.Offsets.Highest);
        Assert.Equal(copy, _rock);
        Assert.Equal(hash, _rock.GetHashCode());
        Assert.Equal(2, (_rock with { Depth = 2 }).Offsets.Highest);
        Assert.Throws<InputException>(() => (_rock with { Sharpness = float.NaN }).Offsets);
    }

    [Fact]
    public void UpdatedHeightsAndEditedLayersAreFollowed()
    {
        List<Material> layers = [new()];
        Material blended = _rock with { Blend = new Blend(layers) { Source = BlendSource.Slope } };
        Assert.Equal(0.5f, blended.Offsets.Highest);

        _rock.Height.Update(new TexelRegion(1, 0, 1, 1), [0]);
        Assert.Equal(0, blended.Offsets.Highest);

        layers[0] = new Material { Depth = 3, Level = 0 };
        Assert.Equal(3, blended.Offsets.Highest);

        layers.Add(new Material { Depth = 4, Level = 0 });
        Assert.Equal(4, blended.Offsets.Highest);
    }

    [Fact]
    public void EditedSlopesAreFollowed()
    {
        float[] slopes = [30];
        Material blended = _rock with { Blend = new Blend([new()]) { Source = BlendSource.Slope, Slopes = slopes } };
        float cosineOf45 = MathF.Sqrt(0.5f);
        Assert.Equal(1, MaterialStack.Of(blended).SlopeRamps(cosineOf45).Y);
        slopes[0] = 60;
        Assert.Equal(0, MaterialStack.Of(blended).SlopeRamps(cosineOf45).Y);
    }

    [Fact]
    public void WithMapsReachesEveryMapThatAMaterialHas()
    {
        var map = new TextureMap(new PixelImage<byte>(1, 1, 2));
        PropertyInfo[] slots = [.. typeof(Material).GetProperties().Where(slot => slot.PropertyType == typeof(TextureMap))];
        Assert.NotEmpty(slots);
        foreach (PropertyInfo slot in slots)
        {
            var material = new Material();
            slot.SetValue(material, map);
            Material changed = material.WithMaps(each => each with { Channel = 1 });
            Assert.Equal(map with { Channel = 1 }, slot.GetValue(changed));
            Assert.Single(MapPacking.All(changed));
        }
    }
}
