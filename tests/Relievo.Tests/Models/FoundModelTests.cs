using System.Text;
using Relievo.Assets;
using static Relievo.Tests.ModelSamples;
using static Relievo.Tests.PaintedMaps;

namespace Relievo.Tests;

/// <summary>Models as exporters and download sites really leave them.</summary>
public sealed class FoundModelTests : IDisposable
{
    private const string Obj = "mtllib m.mtl\nusemtl m\n" + SquareObj, Blender = "# Blender 4.2.1 LTS MTL File: 'None'\n";

    private readonly ScratchFolder _folder = new();
    private readonly List<string> _warnings = [];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("map_Disp n.png", "xyz", false)]
    [InlineData("disp n.png", "xy0", false)]
    [InlineData("disp n.png", "xyzo", false)]
    [InlineData("disp n.png", "xyzh", true)]
    [InlineData("bump n.png", "1yzx", false)]
    [InlineData("norm n.png", "yyyx", false)]
    [InlineData("map_Disp n.png\nbump h.png", "xyz", true)]
    public void ANormalMapIsOneUnderAnyStatementAndInAnyPacking(string statements, string channels, bool hasRelief)
    {
        _folder.Painted($"n.png={channels} h.png=h");
        Material material = WithMtl(statements);

        AssertAreTheNormals(material.Normal);
        Assert.Equal(hasRelief, material.HasRelief);
        Assert.Empty(_warnings);
        if (hasRelief)
        {
            AssertIsTheRelief(material.Height);
        }
    }

    [Fact]
    public void ABumpMapSavedWithTheSrgbCurveIsStillANormalMap()
    {
        _folder.Painted("n.png=XVZ");
        AssertAreTheNormals(WithMtl("map_Bump n.png").Normal);
        Assert.Contains("sRGB", Assert.Single(_warnings));
    }

    [Fact]
    public void AFlatBc5MapPointsOutOfTheSurface()
    {
        byte[] level = [128, 128, 0, 0, 0, 0, 0, 0];
        _folder.With(("n.dds", Containers.Dds(4, 4, dxgiFormat: 83, [.. level, .. level])));
        string gltf = new GltfBuilder().WithMaterial("""{ "normalTexture": { "index": 0 } }""", "n.dds").Save(_folder);

        Assert.All([WithMtl("norm n.dds"), WithMtl("map_Bump n.dds"), ModelFiles.Load(gltf).At()[0].Material],
            material => Assert.Equal([128, 128, 255], material.Normal!.Image[1, 2].ToArray()));
    }

    [Fact]
    public void ANormalMapAsGltfDisplacementGivesNoRelief()
    {
        _folder.Painted("n.png=xyz");
        string path = new GltfBuilder().WithMaterial(
            """{ "extensions": { "KHR_materials_displacement": { "displacementGeometryTexture": { "index": 0 } } } }""", "n.png")
            .Save(_folder);
        Material material = ModelFiles.Load(path, _warnings.Add).At()[0].Material;

        Assert.False(material.HasRelief);
        AssertAreTheNormals(material.Normal);
        Assert.Contains("is a normal map", Assert.Single(_warnings));
    }

    [Theory]
    [InlineData("h.png=h n.png=xYz", "use `green: dx`.")]
    [InlineData("h.png=d n.png=xyz", "use `polarity: depth`.")]
    public void MapsThatRunAgainstEachOtherAreReportedWithTheOption(string listing, string remedy)
    {
        _folder.Painted(listing);
        WithMtl("disp h.png\nnorm n.png");
        Assert.EndsWith(remedy, Assert.Single(_warnings));
    }

    [Theory]
    [InlineData(Blender, "Ns 250", 0.5f)]
    [InlineData(Blender, "Ns 0", 1)]
    [InlineData(Blender, "Ns 250\nPr 0.3", 0.3f)]
    [InlineData("# Blender MTL File: 'None'\n", "Ns 225.000000", 0.5f)]
    [InlineData("# Blender MTL File: 'None'\n", "Ns 96.078431", 0.378f)]
    [InlineData("# 3ds Max\n", "Ns 30", 0.5f)]
    public void NsGivesTheRoughnessThatItsWriterMeant(string header, string statements, float roughness) =>
        Assert.Equal(roughness, WithMtl(statements, header).RoughnessFactor, 1e-3f);

    [Theory]
    [InlineData(Blender, "map_Ns a.png\nmap_refl b.png", true)]
    [InlineData("# Blender MTL File: 'None'\n", "Ns 225\nmap_Ns a.png\nrefl b.png", true)]
    [InlineData("", "map_Ns w_roughness.png\nmap_refl w_metallic.png", true)]
    [InlineData("", "map_Ns a.png\nrefl -type sphere w_metallic.png", false)]
    public void BlendersRoughnessAndMetalnessMapsAreRead(string header, string statements, bool areRead)
    {
        _folder.Painted("a.png=5 b.png=1 w_roughness.png=5 w_metallic.png=1");
        Material material = WithMtl(statements, header);
        Assert.Equal(areRead ? (128, 255, 1) : (null, null, 0),
            ((int?)material.Roughness?.Image[0, 0][0], (int?)material.Metalness?.Image[0, 0][0], material.MetalnessFactor));
    }

    [Fact]
    public void APackedMapGivesEachStatementItsChannel()
    {
        _folder.Painted("w_arm.png=150");
        Material material = WithMtl("map_Pr w_arm.png\nmap_Pm w_arm.png");
        Assert.Equal((1, 2), (material.Roughness!.Channel, material.Metalness!.Channel));
    }

    [Theory]
    [InlineData(@"textures\wall.png", "textures/wall.png")]
    [InlineData("wall.png", "Textures/wall.png")]
    [InlineData("wall.png", "models/maps/wall.png")]
    [InlineData(@"C:\Users\me\art\stone\wall.png", "art/stone/wall.png")]
    [InlineData("../../stone/WALL.PNG", "models/stone/wall.png")]
    public void TexturesAreFoundWhereTheyWereShippedOnDiskAndInAZip(string reference, string place)
    {
        (string, byte[])[] files =
            [Text("models/m.obj", Obj), Text("models/m.mtl", $"newmtl m\nmap_Kd {reference}"), (place, Paint("rgb"))];
        _folder.With([.. files.Select(file => ("a/b/" + file.Item1, file.Item2)), ("m.zip", Containers.Zip(files))]);
        Assert.All(["a/b/models/m.obj", "m.zip"], input => Assert.NotNull(Open(input).Color));
    }

    [Fact]
    public void AZipsModelIsNamedThroughItWhereThereIsAChoice()
    {
        (string, byte[])[] files =
            [Text("m.obj", Obj), Text("m.mtl", "newmtl m\ndisp wall_height.png"), ("wall_height.png", Paint("h"))];
        _folder.With(
            ("maps.zip", Containers.Zip(files)), ("two.zip", Containers.Zip(Text("a.obj", SquareObj), Text("b.obj", SquareObj))));

        Assert.Equal(("maps", "m"), (Open("maps.zip").Name, Open("maps.zip/m.obj").Name));
        AssertIsTheRelief(Open("maps.zip/m.obj").Height);
        AssertRefused(() => Open("two.zip"), "holds 2 models", "two.zip/a.obj'");
        AssertRefused(() => Open("two.zip/c.obj"), "holds no 'c.obj'");
        Assert.Equal("plain", Open("two.zip/b.obj").Name);
    }

    [Fact]
    public void AModelSitesZipInAZipIsOpenedAndOptionsReachIntoIt()
    {
        byte[] source = Containers.Zip(Text("m.obj", Obj), Text("m.mtl", "newmtl m\nmap_Kd wall_color.png"));
        _folder.With(("site.zip", Containers.Zip(
            ("source/m.zip", source), ("textures/wall_color.png", Paint("rgb")), ("textures/scan.png", Paint("h")))));
        SceneDocument document = SceneFiles.Open(_folder["site.zip"]);
        LoadedScene scene =
            new SceneLoader().Load(document.WithMaterials(entry => entry with { Maps = new() { Height = "scan.png" } }));

        Assert.NotNull(scene.At().Objects[0].Material.Color);
        AssertIsTheRelief(scene.At().Objects[0].Material.Height);
        Assert.Equal([_folder["site.zip"]], scene.SourceFiles);
        Assert.Equal(_folder["site.zip"], SceneFiles.Open(_folder["site.zip"], namesHeight: true).Materials["surface"].Source);
    }

    [Fact]
    public void AZippedModelSeesNothingOutsideItsZip()
    {
        _folder.With(("wall.png", Paint("rgb")),
            ("m.zip", Containers.Zip(Text("m.obj", Obj), Text("m.mtl", "newmtl m\nmap_Kd ../wall.png"))));
        AssertRefused(() => Open("m.zip"), "'../wall.png' is missing");
    }

    [Fact]
    public void AFolderWhoseOnlyBumpIsANormalMapStandsForItsModel()
    {
        _folder.Painted("wall_bump.png=xyz");
        WithMtl("map_Bump wall_bump.png");
        Assert.Equal("m", Open("").Name);
    }

    [Theory]
    [InlineData("vn nan nan nan\nvn -nan(ind) 0 0", "line 12 and 1 more: a normal is NaN")]
    [InlineData("vn 1.#QNAN0 -1.#IND00 0", "line 12: a normal is NaN")]
    [InlineData("f 1/1 2/2", "line 12: a face has fewer than 3 corners")]
    public void ALineThatDoesNoHarmIsAWarning(string lines, string warning)
    {
        _folder.Write("m.mtl", "newmtl m");
        Mesh mesh = Assert.Single(ModelFiles.Load(_folder.Write("m.obj", Obj + lines), _warnings.Add).At()).Mesh;
        Assert.Equal(2, mesh.TriangleCount);
        Assert.Contains(warning, Assert.Single(_warnings));
    }

    [Fact]
    public void ANaNNormalThatIsUsedIsMadeAnew()
    {
        var gltf = new GltfBuilder();
        gltf.Attributes["NORMAL"] = gltf.Floats("VEC3", [.. Enumerable.Repeat(float.NaN, 12)]);
        gltf.Primitive["indices"] = gltf.Shorts("SCALAR", 0, 1, 2, 0, 2, 3);
        string obj = _folder.Write("m.obj", "v 0 0 0\nv 1 0 0\nv 0 0 1\nvt 0 0\nvn nan nan nan\nf 1/1/1 2/1/1 3/1/1");

        Assert.All([gltf.Save(_folder), obj], path =>
            Assert.All(ModelFiles.Load(path, _warnings.Add).At()[0].Mesh.Normals, normal => AssertNear(-Vector3.UnitY, normal)));
        Assert.Equal(2, _warnings.Count);
    }

    [Theory]
    [InlineData("map_Kd")]
    [InlineData("map_Kd .")]
    [InlineData("map_Bump -bm 1.0 ")]
    [InlineData(@"map_Ke C:\\")]
    public void AMapWithoutAFileIsAWarning(string statement)
    {
        Assert.Equal(new Vector3(0.5f), WithMtl(statement + "\n\nKd 0.5").ColorFactor);
        Assert.Contains("names no file", Assert.Single(_warnings));
    }

    private static (string, byte[]) Text(string name, string text) => (name, Encoding.UTF8.GetBytes(text));

    private Material Open(string input) => SceneFiles.Load(_folder[input]).At().Objects[0].Material;

    private Material WithMtl(string statements, string header = "")
    {
        _folder.Write("m.mtl", $"{header}newmtl m\n{statements}");
        return ModelFiles.Load(_folder.Write("m.obj", Obj), _warnings.Add).At()[0].Material;
    }
}
