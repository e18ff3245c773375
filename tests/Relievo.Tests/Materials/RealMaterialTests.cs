using Relievo.Assets;

namespace Relievo.Tests;

/// <summary>Real downloads, against the conventions that their credits record.</summary>
public sealed class RealMaterialTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("Brick_wall_02", "_Height.jpg", 0, 1, "_Normal.jpg", GreenConvention.Dx)]
    [InlineData("mossy_cobblestone", "_height_1k.png", 0.01, 1, null, null)]
    [InlineData("red_bricks_04", "_disp_1k.png", 0.01, 0.35, "_nor_gl_1k.jpg", GreenConvention.Gl)]
    [InlineData("aerial_rocks_02", "_disp_1k.png", 0, 1, "_nor_gl_1k.exr", GreenConvention.Gl)]
    [InlineData("Wood_Gate_Fortified_003", "_height.png", 0.04, 1, "_normal.jpg", GreenConvention.Gl)]
    [InlineData("Grass004", "_Displacement.jpg", 0, 1, "_NormalGL.jpg", GreenConvention.Gl)]
    [InlineData("Rock023", "_alb_ht.png:a", 0, 1, "_nrm_rgh.png", GreenConvention.Gl)]
    [InlineData("MetalPlates006", "_Displacement.jpg", 0, 1, "_Normal.jpg", GreenConvention.Dx)]
    public void FolderItsZipAndItsInverseLoadWithNoOptions(
        string name, string height, double bottom, double top, string? normal, GreenConvention? green)
    {
        string folder = SharedMaterials.Folder(name);
        System.IO.Compression.ZipFile.CreateFromDirectory(
            folder, _folder["download.zip"], System.IO.Compression.CompressionLevel.NoCompression, includeBaseDirectory: true);
        LoadedMaterial[] loads = [MaterialFiles.Read(folder), MaterialFiles.Read(_folder["download.zip"])];
        Assert.All(loads, loaded =>
        {
            Assert.EndsWith(height, loaded[MapRole.Height]!.ToString());
            Assert.EndsWith(normal ?? "", loaded[MapRole.Normal]?.ToString() ?? "");
            Assert.Equal((Polarity.Height, green), (loaded.Detection.Polarity.Value, loaded.Detection.Green?.Value));
            Assert.Equal(bottom, loaded.Material.Height.Bottom, 0.015);
            Assert.Equal(top, loaded.Material.Height.Top, 0.015);
            Assert.NotNull(loaded.Material.Color);
            Assert.Null(loaded.Material.Opacity);
            Assert.Empty(loaded.Findings);
        });

        if (loads[0][MapRole.Normal] is MapSource normals)
        {
            HeightField heights = loads[0].Material.Height;
            ushort[] inverse = Array.ConvertAll(heights.Samples.ToArray(), sample => (ushort)(65535 - sample));
            LoadedMaterial inverted = MaterialFiles.Read(Path.Combine(_folder.With(
                ("inverted/a_height.png", Containers.GreyPng(
                    heights.Width, heights.Height, y => inverse[(y * heights.Width)..((y + 1) * heights.Width)])),
                ("inverted/a_normal.png", File.ReadAllBytes(normals.File.DiskPath))), "inverted"));

            Assert.Equal(new(Polarity.Depth, Evidence.Measured), inverted.Detection.Polarity);
            Assert.Equal(new(green!.Value, Evidence.Measured), inverted.Detection.Green);
            Assert.True(heights.Samples.SequenceEqual(inverted.Material.Height.Samples));
        }
    }

    [Theory]
    [InlineData("Brick_wall_02", "Brick_wall_02_1K_Normal_InvertY.jpg", GreenConvention.Gl, 0.054)]
    [InlineData("red_bricks_04", "red_bricks_04_nor_dx_1k.jpg", GreenConvention.Dx, 0.025)]
    public void OtherNormalMapIsMeasuredAsTheOtherConventionAtTheSameDepth(
        string name, string normal, GreenConvention green, double depth)
    {
        LoadedMaterial loaded = MaterialFiles.Read(SharedMaterials.Folder(name), new() { Normal = normal });
        Assert.Equal(new(green, Evidence.Measured), loaded.Detection.Green);
        Assert.Equal(depth, loaded.Material.Depth, depth / 10);
    }

    [Fact]
    public void NormalMapOfAnotherMaterialIsNoticed()
    {
        string other = Path.Combine(SharedMaterials.Folder("red_bricks_04"), "red_bricks_04_nor_gl_1k.jpg");
        LoadedMaterial loaded = MaterialFiles.Read(SharedMaterials.Folder("Brick_wall_02"), new() { Normal = other });
        Assert.Equal("normal-mismatch", Assert.Single(loaded.Findings).Code);
    }
}
