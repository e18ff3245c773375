namespace Relievo.Tests;

public class BuiltInMaterialTests
{
    public static TheoryData<string> Names => [.. BuiltInMaterials.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void MapsTileAndUseMostOfTheirDepth(string name)
    {
        Material material = BuiltInMaterials.Create(name);
        HeightField field = material.Height;
        Assert.True(field.Top - field.Bottom > 0.7f, $"The heights span only {field.Bottom} to {field.Top}.");
        Func<int, int, int>[] maps =
        [
            (x, y) => field.Texel(x, y, EdgeMode.Wrap),
            (x, y) => material.Color!.Image[x, y][1],
            (x, y) => material.Occlusion!.Image[x, y][0],
        ];
        foreach (Func<int, int, int> map in maps)
        {
            AssertSeamless(field.Width, map);
            AssertSeamless(field.Width, (x, y) => map(y, x));
        }
    }

    [Fact]
    public void MaterialIsTheSameEveryTime()
    {
        Material first = BuiltInMaterials.Create("cobbles"), second = BuiltInMaterials.Create("COBBLES");
        Assert.True(first.Height.Samples.SequenceEqual(second.Height.Samples));
        Assert.True(first.Color!.Image.Samples.AsSpan().SequenceEqual(second.Color!.Image.Samples));
        Assert.True(first.Height.Samples.ToArray().Distinct().Count() > 20_000, "The heights do not use 16 bits.");
    }

    [Fact]
    public void RippleRewritesOnlyItsBasinAndDependsOnTimeAlone()
    {
        Material moved = BuiltInMaterials.Create("ripple") with { Depth = 0.1f }, jumped = BuiltInMaterials.Create("ripple");
        (ushort[] start, int version, float top) = (moved.Height.Samples.ToArray(), moved.Height.Version, moved.Height.Top);
        BuiltInMaterials.Animate(moved, 0.4f);
        TexelRegion region = Assert.Single(moved.Height.ChangesSince(version));
        Assert.True(region.Width * region.Height < 0.65 * start.Length);

        BuiltInMaterials.Animate(moved, 1.5f);
        BuiltInMaterials.Animate(jumped, 1.5f);
        Assert.True(moved.Height.Samples.SequenceEqual(jumped.Height.Samples));
        Assert.False(moved.Height.Samples.SequenceEqual(start));
        Assert.Equal(top, moved.Height.Top);

        BuiltInMaterials.Animate(moved, BuiltInMaterials.Duration(moved));
        Assert.True(moved.Height.Samples.SequenceEqual(start));
    }

    [Fact]
    public void AUsersMaterialCalledRippleDoesNotMove()
    {
        var material = new Material { Name = "ripple", Height = HeightField.FromFunction(512, 512, uv => uv.X) };
        BuiltInMaterials.Animate(material, 1);
        Assert.Equal(0, material.Height.Version);
    }

    /// <summary>The step across the border is no larger than those between the columns beside it.</summary>
    private static void AssertSeamless(int size, Func<int, int, int> map)
    {
        double Step(int x) =>
            Enumerable.Range(0, size).Average(y => Math.Abs(map((x + size) % size, y) - map((x + size - 1) % size, y)));
        Assert.InRange(Step(0), 0, 1.5 * Math.Max(Step(-1), Step(1)) + 0.5);
    }
}
