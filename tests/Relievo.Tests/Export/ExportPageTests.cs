using System.Text.RegularExpressions;
using Relievo.Assets;

namespace Relievo.Tests;

/// <summary>An export's README.md, as someone who has only the folder reads it.</summary>
public sealed partial class ExportPageTests : IDisposable
{
    private static readonly Material Bare = new()
    {
        Name = "slate",
        Height = TestFields.Of(8, 8, (x, y) => 3000 * (x + y)),
        Depth = 0.034859234f,
        Level = 0.71234f,
    };

    private static readonly TextureMap Grey = Stage.Map(4, (_, _) => new Vector3(0.5f));

    private static readonly Material Mapped = Bare with { Name = "brick", Color = Grey, Normal = Grey, Roughness = Grey };

    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> Targets => [.. Engine.All.Select(engine => engine.Name)];

    [Theory]
    [MemberData(nameof(Targets))]
    public void PageNamesOnlyFilesAndHeadingsThatAreThere(string target)
    {
        Material blend = Bare with { Blend = new Blend([Mapped]) { Source = BlendSource.Slope } };
        Material triplanar = Mapped with { Mapping = MappingMode.Triplanar };
        List<(RenderSettings Settings, Material[] Materials)> cases =
        [
            (new() { Technique = Technique.Cone }, [Bare]),
            (new() { Technique = Technique.Exact, Silhouettes = true }, [Mapped]),
            (new() { Technique = Technique.Occlusion }, [Mapped]),
            (new(), [Bare, Mapped with { DoubleSided = true }, new Material()]),
        ];
        if (target != "gltf")
        {
            cases.AddRange((new(), [blend]), (new(), [triplanar]), (new(), [blend, triplanar, Bare]));
        }

        List<string> faults = [];
        foreach ((int index, (RenderSettings settings, Material[] materials)) in cases.Index())
        {
            string page = Export(target, $"{index}", settings, materials);
            IEnumerable<string?> present =
                Directory.GetFiles(_folder[$"{index}"], "*", SearchOption.AllDirectories).Select(Path.GetFileName);
            IEnumerable<string> headings = Captures(Heading(), page).Select(text => text.Replace("'", "").Replace(' ', '-'));
            faults.AddRange(Captures(FileName(), page).Except(present).Select(name => $"{index}: {name}"));
            faults.AddRange(Captures(Anchor(), page).Except(headings, StringComparer.OrdinalIgnoreCase));
            Assert.DoesNotMatch(@"relievo export|<!--|--- ?\|\n\n", page);
        }

        Assert.True(faults.Count == 0, string.Join(", ", faults));
    }

    [Theory]
    [MemberData(nameof(Targets))]
    public void PageOpensWithWhatWasExported(string target)
    {
        string page = Export(target, "out", new() { Technique = Technique.Cone }, Bare);
        string opening = page[..page.IndexOf("\n## Use\n", StringComparison.Ordinal)];
        Assert.Matches(@"^# .*slate\n", opening);
        Assert.Contains("| slate | 0.0349 m | 0.712 |", opening);
        Assert.Equal(target != "gltf", opening.Contains("The technique is `cone`, which "));
        Assert.Equal(target is "godot" or "three" or "unity", opening.Contains("`exact`, which "));
        Assert.Equal(target != "gltf", page.Contains("MeshTracer"));
    }

    [Theory]
    [InlineData("glsl")]
    [InlineData("godot")]
    [InlineData("three")]
    [InlineData("unity")]
    public void PageWarnsOfMetalJustWhenOrmIsWhiteInBlue(string target)
    {
        foreach ((string name, Material material) in new[] { ("stone", Mapped), ("alloy", Mapped with { Metalness = Grey }) })
        {
            string page = Export(target, name, new(), material);
            bool isWhite = ImageFiles.LoadColor(_folder[$"{name}/orm.png"])[0, 0][2] == 255;
            Assert.Equal(name == "stone" && target != "unity", isWhite);
            Assert.Equal(isWhite, page.Contains("set the metalness factor to 0,"));
        }
    }

    [Theory]
    [InlineData("glsl", @"uniform \w+ (\w+);")]
    [InlineData("hlsl", @"(?m)(?:^Texture2D\w*|^SamplerState|(?<=cbuffer Example [^}]*)float4\w*) (\w+);")]
    [InlineData("wgsl", @"(?m)^(?:@group.* |    )(\w+): (?:mat4x4f|vec\df|sampler|texture)")]
    public void PageListsEveryInputOfTheExample(string target, string declaration)
    {
        Material blend = Mapped with { Blend = new Blend([Mapped]) { Source = BlendSource.Slope } };
        string page = Export(target, "out", new(), Mapped, blend);
        string example = string.Concat(Directory.GetFiles(_folder["out/brick"], "example.*").Select(File.ReadAllText));
        string[] inputs = [.. Captures(new Regex(declaration), example)];
        Assert.InRange(inputs.Length, 11, 20);
        Assert.All(inputs, input => Assert.Contains($"`{input}`", page));
    }

    public void Dispose() => _folder.Dispose();

    private static IEnumerable<string> Captures(Regex pattern, string text) =>
        pattern.Matches(text).Select(match => match.Groups[1].Value);

    [GeneratedRegex(@"`(\w+\.(?:png|tres|tscn|gd\w*|godot|json|js|glb|bin|[ghw][lg]sl|vert|frag|shader|mat))`")]
    private static partial Regex FileName();

    [GeneratedRegex(@"(?m)^## (.*)$")]
    private static partial Regex Heading();

    [GeneratedRegex(@"\]\(#(.*?)\)")]
    private static partial Regex Anchor();

    private string Export(string target, string folder, RenderSettings settings, params Material[] materials)
    {
        var scene = new Scene { Objects = [.. materials.Select(each => new SceneObject(BuiltInMeshes.Create("plane"), each))] };
        new EngineExport(Engine.Named(target)!, _folder[folder]).Write(scene, settings);
        return File.ReadAllText(_folder[$"{folder}/README.md"]);
    }
}
