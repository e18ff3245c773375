using System.Globalization;
using System.Text;
using Relievo.Assets;
using static Relievo.Tests.ModelSamples;

namespace Relievo.Tests;

public sealed class ObjTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly List<string> _warnings = [];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void ObjAndGltfPutTheImageTheSameWayUp()
    {
        foreach (Mesh mesh in new[] { Load(SquareObj).Mesh, ModelFiles.Load(new GltfBuilder().Save(_folder)).At()[0].Mesh })
        {
            Assert.Equal(mesh.Positions.Select(p => new Vector2(p.X + 0.5f, p.Z + 0.5f)), mesh.Uvs);
            Assert.All(mesh.Normals, normal => AssertNear(Vector3.UnitY, normal));
            Assert.Equal(1, SignedArea(mesh, Vector3.UnitY), 5);
        }
    }

    [Theory]
    [InlineData("f 1/1 4/4 3/3 2/2", "f -4/-4 -1/-1 -2/-2 -3/-3")]
    [InlineData("f 1/1 4/4", "f 1/1 \\\n 4/4")]
    [InlineData("\n", " # remark\n")]
    [InlineData("\n", "\r\n\r\n")]
    [InlineData("\n", "\r")]
    [InlineData(" ", "\t \t")]
    [InlineData("0.5", "0,5")]
    [InlineData("0.5", "5E-1")]
    public void OtherSpellingsGiveTheSameMesh(string from, string to) =>
        AssertSame(Load(SquareObj).Mesh, Load(SquareObj.Replace(from, to)).Mesh);

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("iso-8859-1", false)]
    public void AnyEncodingAndWindowsPathsFindTheMaps(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        void Write(string file, string text) =>
            File.WriteAllBytes(_folder[file], [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]);
        _folder.WriteHills("maps/höhe 1.png");
        Write("mur é.mtl", "newmtl pavé gris\r\ndisp Maps\\Höhe 1.PNG\r\n");
        Write("mur.obj", "mtllib mur é.mtl\r\nusemtl pavé gris\r\n" + SquareObj);

        Material material = ModelFiles.Load(_folder["mur.obj"]).At()[0].Material;
        Assert.Equal("pavé gris", material.Name);
        Assert.Equal(Hills.Samples, material.Height.Samples);
    }

    [Fact]
    public void TheToolFindsAMaterialAndAMapWhoseAccentsAreComposedOtherwise()
    {
        _folder.WriteHills("ho\u0308he.png");
        _folder.Write("m.mtl", "newmtl m\u00fc 1\ndisp h\u00f6he.png");
        string model = _folder.Write("m.obj", "mtllib m.mtl\nusemtl Mu\u0308\u00a01\n" + SquareObj);
        ToolResult result = Tool.Run("render", model, "--size", "8x8", "--view", "uv", "-o", _folder["out.png"]);
        Assert.Equal((0, ""), (result.ExitCode, result.Error));
    }

    [Fact]
    public void TheLocaleChangesNothing()
    {
        Mesh expected = Load(SquareObj).Mesh;
        CultureInfo.CurrentCulture = new CultureInfo("")
        {
            NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "−" },
        };
        AssertSame(expected, Load(SquareObj).Mesh);
    }

    [Fact]
    public void AConcavePolygonIsCoveredExactlyFromEveryStartingCorner()
    {
        // A U of five unit squares. A fan from most corners would fold over itself.
        const string Corners = "v 0 0 0\nv 3 0 0\nv 3 2 0\nv 2 2 0\nv 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\n";
        for (int start = 0; start < 8; start++)
        {
            Mesh mesh = Load(Corners + "f " + string.Join(' ', Enumerable.Range(start, 8).Select(i => i % 8 + 1))).Mesh;
            Assert.Equal(5, SignedArea(mesh, Vector3.UnitZ), 5);
            Assert.All(mesh.Indices.Chunk(3),
                corners => Assert.True(SignedArea(mesh with { Indices = corners }, Vector3.UnitZ) >= 0));
        }
    }

    [Theory]
    [InlineData("1 0.5 0")]
    [InlineData("255 127.5 0")]
    public void VertexColoursBecomeLinear(string color) => Assert.All(
        Load($"v 0 0 0 {color}\nv 1 0 0 {color}\nv 0 1 0 {color}\nf 1 2 3").Mesh.Colors!,
        linear => AssertNear(new Vector3(1, 0.214f, 0), linear, 1e-3f));

    [Theory]
    [InlineData("", 0.1f, true)]
    [InlineData("", 1, false)]
    [InlineData("s off", 0.1f, false)]
    [InlineData("s 1", 1, true)]
    public void GeneratedNormalsAreSmoothOnlyWithoutACrease(string smoothing, float drop, bool smooth)
    {
        Mesh roof = Load(FormattableString.Invariant(
            $"v 0 0 0\nv 0 0 1\nv 1 {-drop} 0\nv -1 {-drop} 0\n{smoothing}\nf 1 2 3\nf 2 1 4")).Mesh;
        AssertNear(smooth ? Vector3.UnitY : Vector3.Normalize(new Vector3(drop, 1, 0)), roof.Normals[roof.Indices[0]]);
    }

    [Fact]
    public void DispBumpAndNormFindTheirRoles()
    {
        _folder.WriteHills("h.png");
        _folder.WriteColor("n.png", 128, 128, 255);
        foreach (string maps in new[] { "disp h.png\nnorm n.png", "bump h.png\nnorm n.png", "disp h.png\nmap_Bump -bm 1 n.png" })
        {
            Material material = WithMtl(maps);
            Assert.Equal(Hills.Samples, material.Height.Samples);
            Assert.Equal([128, 128, 255], material.Normal!.Image.Samples);
            Assert.Equal(Material.DefaultDepth, material.Depth);
        }
    }

    [Fact]
    public void MapOptionsSetDepthLevelPlacementAndEdges()
    {
        _folder.WriteHills("h 1.png");
        Material material = WithMtl("disp -mm -0.05 0.2 -s 2 3 1 -o 0.25 0.5 -clamp on h 1.png");
        Assert.Equal((0.2f, 0.25f, EdgeMode.Clamp), (material.Depth, material.Level, material.Edges));

        // The file's (0.1, 0.1) goes to (0.45, 0.8), both with v up.
        AssertNear(new(0.45f, 0.2f, 0), new(Vector2.Transform(new Vector2(0.1f, 0.9f), material.HeightTransform), 0));
        Assert.Equal(Material.DefaultDepth, WithMtl("disp -mm 0 1 \"h 1.png\"").Depth);
    }

    [Fact]
    public void AMissingLibraryIsAWarningAndAMissingTextureAnError()
    {
        Assert.Equal("plain", Load("mtllib gone.mtl\nusemtl m\n" + SquareObj).Material.Name);
        Assert.Contains("'gone.mtl' is missing", Assert.Single(_warnings), StringComparison.Ordinal);
        AssertRefused(() => WithMtl("map_Kd gone.png"), "m.mtl' line 2", "'gone.png' is missing");
        AssertRefused(() => WithMtl("map_Kd https://example.invalid/a.png"), "nothing is fetched from a network");
    }

    [Theory]
    [InlineData("f 1 2 9", "line 10", "vertex index 9 is out of range")]
    [InlineData("f 0 1 2", "line 10", "vertex index 0 is out of range")]
    [InlineData("f 1 2 -5", "line 10", "vertex index -5 is out of range")]
    [InlineData("f 1/1 2/2 3/7", "line 10", "UV index 7 is out of range")]
    [InlineData("f 1//1 2//1 3//1", "line 10", "normal index 1 is out of range")]
    [InlineData("\nv 1 nan 0", "line 11", "'nan' where a number belongs")]
    [InlineData("v 1 1e99 0", "line 10", "where a number belongs")]
    [InlineData("v 1 2", "line 10", "needs 3 numbers")]
    public void ABadLineIsNamed(string line, string place, string cause) =>
        AssertRefused(() => Load(SquareObj + line), "model.obj", place, cause);

    [Theory]
    [InlineData("")]
    [InlineData("v 0 0 0\nv 1 0 0\nl 1 2")]
    [InlineData("<html>Not found</html>")]
    public void AFileWithoutFacesIsRefused(string text) => AssertRefused(() => Load(text), "model.obj", "no triangles");

    [Fact]
    public void AModelWithoutUvsIsTriplanarAndOneMeshWithoutThemIsNamed()
    {
        const string Bare = "o Lid\nv 0 1 0\nv 1 1 0\nv 0 1 1\nf -1 -2 -3\n";
        _folder.WriteHills("h.png");
        LoadedScene Cover(string text, MappingMode? mapping = null) => new SceneLoader().Load(
            SceneFiles.Open(_folder.Write("model.obj", text))
                .WithMaterials(m => m with { Source = _folder["h.png"], Mapping = mapping }),
            _warnings.Add);

        Assert.Equal(MappingMode.Triplanar, Cover(Bare).At().Objects[0].Material.Mapping);
        Assert.Contains(Cover(Bare).Notes, note => note.Contains("model.obj' has no UVs, so its mapping is triplanar"));
        AssertRefused(() => Cover(Bare, MappingMode.Uv), "model.obj", "'Lid' has no UVs", "--mapping triplanar");
        Assert.All(Cover(SquareObj + Bare, MappingMode.Triplanar).At().Objects, part => Assert.True(part.Material.HasRelief));
        Assert.Equal([true, false], Cover(SquareObj + Bare).At().Objects.Select(part => part.Material.HasRelief));
        Assert.Contains("'Lid' has no UVs", Assert.Single(_warnings), StringComparison.Ordinal);
    }

    private static float SignedArea(Mesh mesh, Vector3 normal) => mesh.Indices.Select(i => mesh.Positions[i]).Chunk(3)
        .Sum(p => Vector3.Dot(Vector3.Cross(p[1] - p[0], p[2] - p[0]), normal) / 2);

    private static void AssertSame(Mesh expected, Mesh actual)
    {
        Assert.Equal(expected.Positions, actual.Positions);
        Assert.Equal(expected.Uvs, actual.Uvs);
        Assert.Equal(expected.Indices, actual.Indices);
    }

    private SceneObject Load(string text) => Assert.Single(ModelFiles.Load(_folder.Write("model.obj", text), _warnings.Add).At());

    private Material WithMtl(string statements)
    {
        _folder.Write("m.mtl", "newmtl m\n" + statements);
        return Load("mtllib m.mtl\nusemtl m\n" + SquareObj).Material;
    }
}
