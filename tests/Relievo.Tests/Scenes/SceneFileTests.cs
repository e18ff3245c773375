using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Text;
using Relievo.Assets;
using static Relievo.Tests.ModelSamples;

namespace Relievo.Tests;

public sealed class SceneFileTests : IDisposable
{
    private static readonly string[] Origin =
        [nameof(SceneDocument.File), nameof(SceneDocument.Name), nameof(SceneDocument.Text)];

    private readonly ScratchFolder _folder = new();

    internal static string StoredText =>
        File.ReadAllText(Path.Combine(Repository.Root, "tests/Relievo.Tests/Scenes/version-1.json"));

    internal static string AddedText =>
        File.ReadAllText(Path.Combine(Repository.Root, "tests/Relievo.Tests/Scenes/added-keys.json"));

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void AVersionOneFileKeepsItsMeaning()
    {
        LoadedScene loaded = SceneFiles.Load(WriteStored(_folder));
        Assert.Equal(new RenderSettings
        {
            Technique = Technique.Relief,
            Layers = Layers.Between(4, 48),
            Bisections = 7,
            Acceleration = Acceleration.Pyramid,
            Lod = false,
            LodThreshold = 1,
            LodBand = 3,
            Silhouettes = true,
            DepthWrite = false,
            TriangleBudget = 100_000,
            Shadows = ShadowMode.Hard,
            Shading = ShadingModel.BlinnPhong,
            Width = 320,
            Height = 200,
            View = ViewKind.Normal,
            Samples = 2,
            Exposure = -0.5f,
            Grid = true,
        }, loaded.Settings);
        Assert.Equal((8, 12, 6, true),
            (loaded.Duration, loaded.Document.Frames, loaded.Document.FramesPerSecond, loaded.Document.Turntable));

        Scene scene = loaded.At();
        Assert.Equal(new Camera { Eye = new(0, 2, 4), Target = new(0, 0.5f, 0), FieldOfView = 50, OrthographicHeight = 3 },
            scene.Camera);
        Assert.Equal(new Water { Center = new(0, -0.01f, 0), Size = new(3, 4), Tint = new(0.1f, 0.2f, 0.3f), Ripples = 0.25f },
            scene.Water);
        Assert.Equal((6, 0.5f, 90, false), (scene.Sky.Faces!.Count, scene.Sky.Intensity, scene.Sky.Rotation, scene.Sky.Visible));
        Assert.Equal((-Vector3.UnitY, 9, 2), (scene.Lights[0].Aim, scene.Lights[0].AngularSize, scene.Lights[0].Intensity));
        AssertNear(new Vector3(1, 0.2159f, 0), scene.Lights[0].Color, 1e-3f);
        Assert.Equal((LightKind.Spot, new Vector3(2, 3, 0), 20),
            (scene.Lights[1].Kind, scene.Lights[1].Position, scene.Lights[1].OuterAngle));

        (SceneObject floor, SceneObject model, SceneObject ball) = (scene.Objects[0], scene.Objects[1], scene.Objects[2]);
        Material hills = floor.Material;
        Assert.Equal((new Vector3(4, 0, 2), false), (Bounds.Of(floor.Mesh.Positions).Size, floor.Silhouettes));
        Assert.Equal((0.125f, 0.5f, new Vector2(2, 3), EdgeMode.Clamp), (hills.Depth, hills.Level, hills.Tiling, hills.Edges));
        Assert.Equal(ushort.MaxValue - Hills.Samples[5], hills.Height.Samples[5]);
        Assert.Equal(255 - 20, hills.Roughness!.Image[0, 0][hills.Roughness.Channel]);

        // Half-way through the model's own motion it is 1 along y. Then come scale, the turns about x and y, and position.
        AssertNear(new Vector3(2, 2, 1), Vector3.Transform(Vector3.UnitX, model.Transform));
        Assert.Equal(Hills.Samples, model.Material.Height.Samples);
        Assert.Equal([0, 2, 4], scene.Objects.Skip(3).Select(copy => copy.Transform.M41));
        Assert.Equal(Matrix4x4.CreateScale(2), ball.Transform);
        Assert.Equal(new Glass { Index = 1.75f, Tint = new(1, 0.5f, 1), Dispersion = 0.5f, Spread = 0.125f },
            ball.Material.Glass);
    }

    [Fact]
    public void ASceneSurvivesSaveAndLoadFromAnotherFolder()
    {
        SceneDocument original = SceneFiles.Open(WriteStored(_folder));
        Directory.CreateDirectory(_folder["else where"]);
        SceneFiles.Save(_folder["else where/copy.json"], original);
        Assert.Equal(Dump(original), Dump(SceneFiles.Open(_folder["else where/copy.json"])));
        Assert.Contains("\"../maps/rgb.png:1-g\"", File.ReadAllText(_folder["else where/copy.json"]), StringComparison.Ordinal);
    }

    [Fact]
    public void AddedKeysLoadAndSurviveSaveAndLoadFromAnotherFolder()
    {
        WriteStored(_folder);
        SceneDocument original = SceneFiles.Open(_folder.Write("added.json", AddedText));
        Directory.CreateDirectory(_folder["else where"]);
        SceneFiles.Save(_folder["else where/copy.json"], original);
        Assert.Equal(Dump(original), Dump(SceneFiles.Open(_folder["else where/copy.json"])));

        LoadedScene loaded = SceneFiles.Load(_folder["else where/copy.json"]);
        (Material cliff, Material path) = (loaded.At().Objects[0].Material, loaded.At().Objects[1].Material);
        Assert.Equal(2, loaded.Settings.Tolerance);
        Assert.Equal((MappingMode.Triplanar, MappingSpace.Mesh, 5), (cliff.Mapping, cliff.Space, cliff.Sharpness));
        Assert.Equal((BlendSource.Slope, 8), (cliff.Blend!.Source, cliff.Blend.SlopeBand));
        Assert.Equal([25, 70], cliff.Blend.Slopes!);
        Material layer = cliff.Blend.Layers[0];
        Assert.Equal((0.25f, 0.5f, 0.125f), (layer.Depth, layer.Level, cliff.Depth));
        Assert.Equal(new Vector2(2.25f, 4.5f), Vector2.Transform(Vector2.One, layer.HeightTransform));
        Assert.Equal(layer.HeightMapping, layer.Color!.Mapping);
        Assert.Equal((BlendSource.Mask, Hills.Width, 1), (path.Blend!.Source, path.Blend.Mask!.Width, path.Blend.Mask.Channels));
    }

    [Fact]
    public void BuiltInScenesSurviveSaveAndLoad() => Assert.All(SceneFiles.BuiltInNames.Append("bricks"), name =>
    {
        SceneFiles.Save(_folder["copy.json"], SceneFiles.Open(name));
        Assert.Equal(Dump(SceneFiles.Open(name)), Dump(SceneFiles.Open(_folder["copy.json"])));
    });

    [Fact]
    public void ABuiltInStaysOneWhenSavedBesideAFolderOfItsName()
    {
        Directory.CreateDirectory(_folder["bricks"]);
        SceneFiles.Save(_folder["scene.json"], SceneFiles.Open("bricks"));
        Assert.Equal("bricks", SceneFiles.Open(_folder["scene.json"]).Materials.Single().Value.Source);
    }

    [Fact]
    public void AnyEncodingLineEndSlashAndLocaleGiveTheSameScene()
    {
        string path = WriteStored(_folder), expected = Dump(SceneFiles.Open(path));
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "−" } };
        foreach (Encoding encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode })
        {
            File.WriteAllText(path, StoredText.Replace("\n", "\r\n").Replace("  ", "\t").Replace("maps/", @"Maps\\"), encoding);
            SceneFiles.Save(path, SceneFiles.Open(path));
            Assert.Equal(expected, Dump(SceneFiles.Open(path)));
        }
    }

    [Theory]
    [InlineData("\"objects\"", "\"objcts\"", "Did you mean 'objects'?")]
    [InlineData("\"technique\"", "\"techniqe\"", "'techniqe' in 'render'. Did you mean 'technique'?")]
    [InlineData("\"relief\"", "\"releif\"", "Did you mean 'relief'?")]
    [InlineData("\"lod-band\"", "\"lodBand\"", "Did you mean 'lod-band'?")]
    [InlineData("\"sky\":", "\"environment\":", "Did you mean 'sky'?")]
    [InlineData("\"duration\"", "\"shadows\"", "It belongs in 'render'.")]
    [InlineData("\"tint\": [1,", "\"tnit\": [1,", "in 'materials.crystal.glass'. Did you mean 'tint'?")]
    [InlineData("\"material\": \"hills\"", "\"material\": \"hils\"", "Did you mean 'hills'?")]
    [InlineData("\"cube\"", "\"cueb\"", "Did you mean 'cube'?")]
    [InlineData("maps/sky.png", "maps/gone.png", "'sky.source' takes an existing image or folder, not 'maps/gone.png'")]
    [InlineData("maps/rgb.png:b", "maps/gone.png:b", "for 'materials.hills.metalness', cannot find 'maps/gone.png'")]
    [InlineData("\"move\"", "\"mvoe\"", "has no animation 'mvoe'. Did you mean 'move'?")]
    [InlineData("maps/sky.png", "https://example.invalid/sky.png", "nothing is fetched from a network")]
    [InlineData("\"depth\": 0.125", "\"depth\": -1", "'materials.hills.depth' takes a number from 0 up, in metres, not '-1'")]
    [InlineData("\"eye\": [0, 2, 4], \"target\"", "\"eye\": [0, 2], \"target\"", "'camera.eye' takes three numbers")]
    [InlineData("\"duration\": 8", "\"time\": 8", "also given on line")]
    [InlineData("\"fov\": 50,", "\"fov\": 50", "A comma may be missing")]
    [InlineData("maps/sky.png", "maps\\sky.png", "for each backslash")]
    [InlineData("\"time\": 4", "\"time\": 0", "not later than the one before")]
    [InlineData("\"animation\": \"move\"", "\"size\": 2", "'size' is for built-in shapes")]
    [InlineData("\"version\": 1", "\"version\": 2, \"novelty\": 1", "Update Relievo")]
    public void AMistakeIsNamedWithItsLineAndRemedy(string right, string wrong, string advice)
    {
        string path = WriteStored(_folder);
        int line = 1 + StoredText.AsSpan(0, StoredText.IndexOf(right, StringComparison.Ordinal)).Count('\n');
        File.WriteAllText(path, StoredText.Replace(right, wrong));
        AssertRefused(() => SceneFiles.Load(path), $"scene.json' line {line}:", advice);
    }

    [Theory]
    [InlineData("", 1, "empty")]
    [InlineData("[", 1000, "nested past the limit")]
    [InlineData("{ \"objects\": [] }", 1, "the key 'version' is missing")]
    [InlineData("[]", 1, "needs keys and values")]
    public void WhatIsNoSceneIsRefused(string text, int repeats, string cause) => AssertRefused(
        () => SceneFiles.Open(_folder.Write("scene.json", string.Concat(Enumerable.Repeat(text, repeats)))), "scene.json", cause);

    [Fact]
    public void LoadingAgainReadsOnlyWhatChanged()
    {
        SceneDocument document = SceneFiles.Open(WriteStored(_folder));
        var loader = new SceneLoader();
        Scene first = loader.Load(document).At();
        Scene deeper = loader.Load(document.WithMaterials(entry => entry with { Depth = 1 })).At();
        Assert.Same(first.Objects[0].Material.Height, deeper.Objects[0].Material.Height);

        ImageFiles.Save(_folder["maps/hills.png"], new HeightField(2, 1, [0, 9]));
        Scene repainted = loader.Load(document).At();
        Assert.Equal(2, repainted.Objects[0].Material.Height.Width);
        Assert.Same(first.Objects[0].Mesh, repainted.Objects[0].Mesh);
        Assert.Same(first.Sky.Faces, repainted.Sky.Faces);
    }

    internal static string WriteStored(ScratchFolder folder)
    {
        folder.WriteHills("maps/hills.png");
        folder.WriteColor("maps/rgb.png", 10, 20, 30);
        ImageFiles.Save(folder["maps/sky.png"], new PixelImage<byte>(16, 8, 3));
        new GltfBuilder().Animate(0, "translation", "VEC3", [0, 0, 0, 0, 2, 0]).Save(folder);
        return folder.Write("scene.json", StoredText);
    }

    // By reflection, so that a property which the format forgets cannot also be forgotten here.
    private static string Dump(object? value) => value switch
    {
        null or string => $"'{value}'",
        IFormattable plain => plain.ToString(null, CultureInfo.InvariantCulture),
        IDictionary pairs => string.Join(", ", pairs.Keys.Cast<string>().Order().Select(key => $"{key}: {Dump(pairs[key])}")),
        IEnumerable items => $"[{string.Join(", ", items.Cast<object>().Select(Dump))}]",
        bool => $"{value}",
        _ => string.Join('\n', value.GetType().GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Where(property => (property.CanWrite || value is Layers)
                && !(value is SceneDocument && Origin.Contains(property.Name)))
            .Select(property => $"{property.Name} = {Dump(property.GetValue(value))}")),
    };
}
