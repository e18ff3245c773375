using System.Text;
using Relievo.Assets;
using static Relievo.Tests.ModelSamples;

namespace Relievo.Tests;

/// <summary>Folders and zips that hold more than one material's maps: models, other materials and Relievo's own output.</summary>
public sealed class MixedFolderTests : IDisposable
{
    private static readonly byte[] Height = KnownRelief.Height(8), Square = Encoding.UTF8.GetBytes(SquareObj);

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void AModelsTextureIsNotTakenForAHeight()
    {
        (string, byte[])[] files = [("Fox/Fox.obj", Square), ("Fox/Texture.png", Height)];
        _folder.With([.. files, ("fox.zip", Containers.Zip(files))]);
        Assert.False(Assert.Single(SceneFiles.Load(_folder["fox.zip"]).At().Objects).Material.HasRelief);
        AssertRefused(() => MaterialFiles.Load(_folder["fox.zip"]), "holds a model, 'Fox/Fox.obj'", "Name the model");
        AssertRefused(() => SceneFiles.Load(_folder.Root), "holds a model, 'Fox/Fox.obj'", "Name the model");
        Assert.Equal(8, MaterialFiles.Load(_folder["fox.zip"], new() { Height = "Texture.png" }).Height.Width);
    }

    [Fact]
    public void AZipOfMapsSaysThatItsModelIsLeftOut()
    {
        List<string> warnings = [];
        _folder.With(("a.zip", Containers.Zip(("sample.obj", Square), ("height.png", Height))));
        Assert.Equal(8, MaterialFiles.Load(_folder["a.zip"], warn: warnings.Add).Height.Width);
        Assert.Contains("a.zip/sample.obj'", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("wall.png")]
    [InlineData("wall.jpg")]
    [InlineData("depth.png")]
    public void ARenderedPictureIsAMapOnlyByNameOrAlone(string name)
    {
        var picture = new PixelImage<byte>(2, 2, 3, [.. Enumerable.Repeat((byte)128, 12)]);
        using (var output = new PictureOutput(_folder["wall/" + name], null, 1, []))
        {
            output.Add(picture);
        }

        Assert.Equal(picture.Samples, ImageFiles.LoadColor(_folder["wall/" + name]).Samples);
        Assert.Equal([name], Maps("wall"));
        byte[] rendered = File.ReadAllBytes(_folder["wall/" + name]);
        _folder.With(("wall/wall_height.png", Height), ("a.zip", Containers.Zip((name, rendered), ("wall_height.png", Height))));
        Assert.Equal(["wall_height.png"], Maps("wall"));
        Assert.Equal(["wall_height.png"], Maps("a.zip"));
        Assert.Equal(["wall_height.png", name], Maps("a.zip", new() { Color = name }));
        Assert.Null(Assert.Single(MaterialLibrary.Entries(_folder["wall"])).Height);
    }

    [Theory]
    [InlineData("wall", "wall_height.png")]
    [InlineData("wall", "terrain.png")]
    [InlineData("wall/out", "wall_height.png")]
    public void AnExportBesideTheMapsIsPassedOver(string destination, string own)
    {
        _folder.With(("wall/" + own, Height));
        ExportFile[] files = [new("relief_height.png", Height), new("color.png", Height), new("model.gltf", "{}")];
        ExportFolder.Write(_folder[destination], files, [], force: false, warn: null);
        Assert.Equal(own, Assert.Single(Assert.Single(SceneFiles.Load(_folder["wall"]).Materials).Maps).File.Name);
    }

    [Fact]
    public void EachMaterialOfAZipIsBakedInsideTheOutput()
    {
        byte[] zip = Containers.Zip(("all/stone/height.png", Height), ("../../wood/height.png", KnownRelief.Height(16)));
        _folder.With(("a.zip", zip));
        new BakeJob(_folder["out"], new()).Run([_folder["a.zip"]]);
        Assert.Equal(["stone.baked.json", "wood.baked.json"],
            Directory.GetFiles(_folder["out"], "*.json").Select(Path.GetFileName).Order());
        AssertRefused(() => MaterialFiles.Load(_folder["a.zip"]), "2 materials", "Name one's height map");
    }

    [Theory]
    [InlineData("wallheightmap.png", "walldiffuse.png", "wallnormalmap.png")]
    [InlineData("WALLDISPLACEMENT.png", "WALLBASECOLOR.png", "WALLNORMALGL.png")]
    [InlineData("watercolor_height.png", "watercolor.png", "watercolor_normal.png")]
    public void LongWordsNeedNoSeparator(string height, string color, string normal)
    {
        _folder.With((height, Height), (color, Height), (normal, KnownRelief.Normals(size: 8)));
        Assert.Equal([height, color, normal], Maps(""));
    }

    private string[] Maps(string input, MaterialOptions? options = null) =>
        [.. MaterialFiles.Read(_folder[input], options).Maps.Select(map => map.File.Name)];
}
