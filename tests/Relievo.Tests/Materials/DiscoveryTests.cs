using Relievo.Assets;

namespace Relievo.Tests;

public sealed class DiscoveryTests : IDisposable
{
    private static readonly byte[] Height = KnownRelief.Height(), Normals = KnownRelief.Normals();
    private static readonly byte[] Color = KnownRelief.Png(16, (u, v) => [u, v, 0.25f]);

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    // The files that must be taken, as role=file, and those that must not. % stands for the stem.
    [Theory]
    [InlineData("Bricks076C_1K-PNG", "height=%_Displacement.png color=%_Color.png normal=%_NormalGL.png %_NormalDX.png "
        + "roughness=%_Roughness.png occlusion=%_AmbientOcclusion.png Bricks076C.png")]
    [InlineData("Ground037", "height=%_disp.jpg color=%_col.jpg normal=%_nrm.jpg roughness=%_rgh.jpg %_PREVIEW.jpg")]
    [InlineData("textures/rusty_metal_02", "height=%_disp_4k.png color=%_diff_4k.jpg normal=%_nor_gl_4k.exr %_nor_dx_4k.exr "
        + "roughness=%_rough_4k.exr metalness=%_arm_4k.jpg:b occlusion=%_arm_4k.jpg:r %_spec_4k.png")]
    [InlineData("rusty_metal", "height=%_disp_1k.png color=%_diff_1k.jpg roughness=%_rough_1k.jpg")]
    [InlineData("vl0mfbllw_8K", "height=%_Displacement.exr %_Bump.jpg color=%_Albedo.jpg normal=%_Normal.jpg %_Gloss.jpg "
        + "roughness=%_Roughness.jpg occlusion=%_AO.jpg %_Cavity.jpg %_Specular.jpg vl0mfbllw_Preview.png "
        + "previews/vl0mfbllw_Displacement.png Thumbs/1K/vl0mfbllw_1K_Displacement.jpg")]
    [InlineData("T_vl0mfbllw_2K", "height=%_H.png color=%_B.png normal=%_N.png occlusion=%_ORM.png:r roughness=%_ORM.png:g "
        + "metalness=%_ORM.png:b")]
    [InlineData("Crate_lambert1", "height=%_Height.png color=%_BaseColor.png normal=%_Normal_OpenGL.png %_Normal_DirectX.png "
        + "roughness=%_Roughness.png metalness=%_Metallic.png occlusion=%_Mixed_AO.png emission=%_Emissive.png")]
    [InlineData("Brick_wall_02_1K", "height=%_Height.jpg color=%_Base_Color.jpg normal=%_Normal.jpg occlusion=%_AO.jpg")]
    [InlineData("Wood_Gate_003_SD/Wood_Gate_003", "height=%_height.png color=%_basecolor.jpg normal=%_normal.jpg "
        + "occlusion=%_ambientOcclusion.jpg opacity=%_opacity.jpg Wood_Gate_003_SD/Material_1591.jpg")]
    [InlineData(
        "Stone_Wall_004", "height=%_DISP.png color=%_COLOR.jpg normal=%_NORM.jpg occlusion=%_OCC.jpg roughness=%_ROUGH.jpg")]
    [InlineData("BricksOld001", "height=%_DISP16_3K.tif %_DISP_3K.jpg color=%_COL_VAR1_3K.jpg normal=%_NRM_3K.jpg "
        + "roughness=%_GLOSS_3K.jpg:1-r")]
    [InlineData("wall", "height=%_h.tga color=%.tga normal=%_n.tga %_s.tga")]
    [InlineData("a/b/WALL", "height=%_HEIGHT.PNG color=%-Diffuse.JPG __MACOSX/a/b/._WALL_HEIGHT.PNG a/b/._WALL_HEIGHT.PNG")]
    [InlineData("", "height=height.png color=albedo.png normal=normal.png preview.png")]
    [InlineData("Mauer für 庭", "height=%.height.png color=%.color.png")]
    [InlineData("wall", "height=%_height color=%_color.dat")]
    [InlineData("", "height=bricks2_disp.jpg color=bricks2.jpg normal=bricks2_normal.jpg")]
    [InlineData("", "height=scan0042.png")]
    [InlineData("wall", "height=%_height.png %_normal.baked.png %_ao.baked.png")]
    public void MapsAreFoundByEachLibrarysNamesInFoldersAndZips(string stem, string listing)
    {
        string[] entries = [.. listing.Split(' ').Select(entry => entry.Replace("%", stem))];
        (string, byte[])[] files = [.. entries.DistinctBy(NameOf).Select(entry => (NameOf(entry), entry.Split('=')[0] switch
        {
            "height" => Height,
            "normal" => Normals,
            _ => entry.Contains("dx", StringComparison.OrdinalIgnoreCase) || entry.Contains("DirectX") ? Normals : Color,
        }))];
        _folder.With([.. files.Select(file => ("folder/" + file.Item1, file.Item2)), ("download.zip", Containers.Zip(files))]);

        Assert.All(["folder", "download.zip"], path => Assert.Equal(
            entries.Where(entry => entry.Contains('=')).Order(), Found(MaterialFiles.Read(_folder[path])).Order()));

        static string NameOf(string entry) => entry.Split('=')[^1].Split(':')[0];
    }

    [Fact]
    public void OfDuplicatesTheMostPreciseIsTaken()
    {
        byte[] eightBits = KnownRelief.Png(128, (u, v) => [KnownRelief.At(u, v)]);
        LoadedMaterial loaded = MaterialFiles.Read(_folder.With(
            ("a_disp_2k.jpg", eightBits), ("a_disp_1k.png", Height), ("a_disp_2k.png", KnownRelief.Height(128)),
            ("a_diff_1k.png", Color), ("a_diff_2k.png", KnownRelief.Png(32, (u, v) => [u, v, 0]))));
        Assert.Equal(["height=a_disp_2k.png", "color=a_diff_2k.png"], Found(loaded));
    }

    [Theory]
    [InlineData("wall_nh.png", true)]
    [InlineData("wall_normal.png", true)]
    [InlineData("wall_albedo_height.png", false)]
    [InlineData("wall_color.png", false)]
    public void HeightIsFoundInAnotherMapsAlpha(string name, bool isNormal)
    {
        byte[] packed = KnownRelief.Png(64, (u, v) => [.. isNormal ? KnownRelief.Normal(u, v) : [u, v, 0], KnownRelief.At(u, v)]);
        Material material = MaterialFiles.Load(_folder.With((name, packed)));

        Assert.Equal(KnownRelief.At(0.3f, 0.7f), material.Height.Sample(new Vector2(0.3f, 0.7f)), 0.02);
        Assert.NotNull(isNormal ? material.Normal : material.Color);
        Assert.Null(material.Opacity);
    }

    [Fact]
    public void BlackAndWhiteAlphaIsACutOutAndNoHeight()
    {
        _folder.With(("leaf_color.png", KnownRelief.Png(64, (u, v) => [u, v, 0, u < 0.5f ? 0 : 1])));
        Assert.Contains("no height map", Assert.Throws<InputException>(() => MaterialFiles.Load(_folder.Root)).Message);
        Assert.Contains("opacity=leaf_color.png:a", Found(MaterialFiles.Read(_folder.With(("leaf_height.png", Height)))));
    }

    [Fact]
    public void LabPbrIsUnpacked()
    {
        Material material = MaterialFiles.Load(_folder.With(
            ("stone.png", Color), ("stone_s.png", KnownRelief.Png(64, (u, _) => [0.8f, u < 0.5f ? 0.04f : 0.95f, 0, 1])),
            ("stone_n.png", KnownRelief.Png(64, (u, v) =>
                [.. KnownRelief.Normal(u, v, GreenConvention.Dx)[..2], 0.2f, KnownRelief.At(u, v)]))));

        static int Value(TextureMap? map, int x) => map!.Image[x, 0][map.Channel];
        Assert.Equal((0.25f, 51, 51), (material.Depth, Value(material.Roughness, 0), Value(material.Occlusion, 0)));
        Assert.Equal((0, 255), (Value(material.Metalness, 0), Value(material.Metalness, 63)));
        Assert.Equal(ImageFiles.LoadData(Normals, "n").Samples, material.Normal!.Image.Samples, (a, b) => Math.Abs(a - b) <= 1);
    }

    [Theory]
    [InlineData("brick_height.png brick_color.png tile_height.png tile_color.png", "2 materials")]
    [InlineData("brick/height.png brick/color.png tile/height.png tile/color.png", "2 materials")]
    [InlineData("a_height.png a_color.png a_displacement.png", "several height maps")]
    public void RealAmbiguityListsTheCandidatesAndAnOptionSettlesIt(string listing, string cause)
    {
        string[] names = listing.Split(' ');
        _folder.With(names.Select((name, i) => (name, KnownRelief.Height(at: (u, v) => KnownRelief.At(u + i / 7f, v)))));

        string message = Assert.Throws<InputException>(() => MaterialFiles.Load(_folder.Root)).Message;
        Assert.All([cause, names[0], names[2], "`height: FILE`"], part => Assert.Contains(part, message));
        Assert.Equal(
            [$"height={names[2]}", $"color={names.Last(name => name.Contains("color"))}"],
            Found(MaterialFiles.Read(_folder.Root, new() { Height = names[2] })));
    }

    [Fact]
    public void EachMapCanBeNamedWithItsChannelOrLeftOut()
    {
        _folder.With(
            ("m/a_height.png", Height), ("m/a_normal.png", Normals),
            ("odd.png", KnownRelief.Png(4, (_, _) => [0.2f, 0.4f, 0.6f, 0.8f])));
        string odd = _folder["odd.png"];
        Material material = MaterialFiles.Load(
            _folder["m"],
            new() { Height = odd + ":g", Roughness = odd + ":1-a", Metalness = odd + ":b", Color = odd, Normal = "none" });

        static int Value(TextureMap? map) => map!.Image[0, 0][map.Channel];
        Assert.Equal((0.4f, 51, 153, 51),
            (material.Height.Top, Value(material.Roughness), Value(material.Metalness), Value(material.Color)));
        Assert.Null(material.Normal);
    }

    [Theory]
    [InlineData(null, "no height map in '.*' \\(found colour, normal\\). Name one with `height: FILE`.")]
    [InlineData("missing.png", "cannot find 'missing.png' for `height`")]
    [InlineData("a_color.png:a", "a_color.png' has no alpha channel")]
    public void MissingHeightIsExplained(string? option, string message) =>
        Assert.Matches(message, Assert.Throws<InputException>(() =>
        MaterialFiles.Load(_folder.With(("a_color.png", Color), ("a_normal.png", Normals)), new() { Height = option })).Message);

    [Theory]
    [InlineData("wall_nor_gl_2k.png", true)]
    [InlineData("wall_Color.png", true)]
    [InlineData("wall_height.png", false)]
    [InlineData("plan_b.png", false)]
    public void OneImageIsTheHeightWithAWarningIfItsNameSaysOtherwise(string name, bool warns)
    {
        LoadedMaterial loaded = MaterialFiles.Read(Path.Combine(_folder.With((name, Height)), name));
        Assert.Equal([$"height={name}"], Found(loaded));
        Assert.Equal(warns, loaded.Findings.Any(finding => finding.Code == "not-a-height"));
    }

    private static IEnumerable<string> Found(LoadedMaterial loaded) => loaded.Maps.Select(map => $"{Names.Of(map.Role)}={map}");
}
