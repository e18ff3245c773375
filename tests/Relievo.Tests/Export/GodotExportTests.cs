using System.Text.Json.Nodes;

namespace Relievo.Tests;

public sealed class GodotExportTests(ITestOutputHelper output) : IDisposable
{
    private static readonly string[] PromisedUniforms =
    [
        "relief_depth", "relief_level", "light_size", "layers_head_on", "layers_grazing", "fade_threshold", "fade_band",
        "uv_scale", "uv_offset", "uv_shear", "color_tint", "color_texture", "opacity_cutoff", "normal_texture", "normal_scale",
        "orm_texture", "occlusion_strength", "roughness_scale", "metallic_scale", "emission_texture", "emission_color",
        "emission_energy", "relief_height_texture", "relief_skip_texture", "relief_range",
        "relief_tolerance", "relief_cone_texture", "vertex_color_as_albedo", "vertex_color_is_srgb",
    ];

    private readonly GodotPage _godot = new();

    /// <summary>Deep relief on a curved mesh and on one with hard edges.</summary>
    internal static EngineCase[] Outlines =>
    [
        Outline("cylinder", TestMaterials.Get("cobbles") with { Tiling = new(0.667f), Depth = 0.09f }),
        Outline("cube", TestMaterials.Get("bricks") with { Tiling = new(0.5f), Depth = 0.1f }),
    ];

    [Fact]
    public void GodotDrawsWhatThePreviewDoes()
    {
        List<EngineCase> cases =
        [
            .. EngineCases.Common.Select(item => item.Name == "lit" ? item.Also("", ("use", "with_shadow_map")) : item),
            .. EngineCases.Silhouettes,
            EngineCases.Far,
        ];
        Draw(cases);
    }

    [Fact]
    public void StacksHaveThePreviewsHits()
    {
        // Their light is not the preview's, since in Godot one layer does not shadow another.
        IEnumerable<EngineCase> hits = EngineCases.Stacks.Where(item => item.Shows == Shows.Hits);
        List<EngineCase> cases = [.. hits.Select(item => item.Also("", ("use", "count_samplers")))];
        Draw(cases);

        // The Compatibility renderer keeps the last nine of WebGL 2's sixteen.
        Assert.All(cases, item => Assert.InRange((int)_godot.Found(item), 5, 7));
    }

    [Fact]
    public void EitherExportDrawsBothConeAndExact()
    {
        (EngineCase exact, EngineCase cone) = (EngineCases.Quads.First(), EngineCases.Cone);
        EngineCase[] cases = [exact, cone, Switched(cone, exact), Switched(exact, cone)];
        _godot.Run(cases);
        Assert.All(cases, _godot.AssertHitsAndDepth);
        Assert.NotEqual(_godot.Hits(exact).Samples, _godot.Hits(cone).Samples);
        Assert.Equal(_godot.Hits(cone).Samples, _godot.Hits(cases[2]).Samples);
        Assert.Equal(_godot.Hits(exact).Samples, _godot.Hits(cases[3]).Samples);

        static EngineCase Switched(EngineCase to, EngineCase from) => to.Also("switched",
            ("use", "with_shader"), ("folder", from.Name), ("file", $"relief_{Names.Of(to.Settings.Technique)}.gdshader"));
    }

    [Fact]
    public void TinyGuardsOfDivisorsKeepTheirValues()
    {
        // Each channel is 1 if its constant arrives within a thousandth. The argument is a uniform, so nothing is folded away.
        const string Source = """
            #define GUARD 1e-30
            vec3 guardsSurvive(float zero) {
                vec3 ratios = vec3(max(zero, GUARD) * 1e30, (zero + 1e-16) * 1e16, max(zero, 2.5e-14) * 4e13);
                return step(abs(ratios - 1.0), vec3(1e-3, 1e-3, 1e-3));
            }
            """;
        EngineCase item = (EngineCases.Quads.First() with { Shows = Shows.Lit })
            .Also("guards", ("use", "with_shader"), ("file", "guards.gdshader"));
        File.WriteAllText(Path.Combine(item.Export(Engine.Godot, _godot.Folder.Root), "guards.gdshader"), $$"""
            shader_type spatial;
            render_mode unshaded;
            uniform float unset_uniform;
            {{GodotPrinter.Print(ShaderLibrary.Parse(Source, "guards.glsl"))}}
            void fragment() { ALBEDO = guardsSurvive(unset_uniform); }
            """);
        _godot.Run([item]);
        PixelImage<byte> picture = _godot.Picture(item.Name);
        Assert.All(picture[picture.Width / 2, picture.Height / 2][..3].ToArray(), channel => Assert.InRange(channel, 250, 255));
    }

    [Fact]
    public void OutlineAndHitsAreThoseOfRealGeometry()
    {
        _godot.Run(Outlines);
        Assert.All(Outlines, item =>
        {
            PixelImage<float> drawn = _godot.Hits(item);
            PixelImage<float> real =
                Stage.Values(item.Scene, ViewKind.Uv, item.Settings with { Technique = Technique.Displaced });
            PixelImage<float> off = Stage.Values(item.Scene, ViewKind.Uv, item.Settings with { Silhouettes = false });
            List<(int X, int Y)> outline = [.. real.Pixels().Where(pixel => off.Covers(pixel) != real.Covers(pixel))];
            double mended = outline.Share(pixel => drawn[pixel.X, pixel.Y][3] > 0 == real.Covers(pixel));
            double near = real.Covered().Share(pixel =>
            {
                Vector2 error = (drawn.Vector(pixel) - real.Vector(pixel)).AsVector2();
                return ((error - Vector2.Round(error)) * item.Subject.Material.Height.Width).Length() <= 2;
            });
            output.WriteLine(
                $"{item.Name}: {mended:P1} of {outline.Count} outline pixels mended; {near:P1} of hits within two texels");
            Assert.True(outline.Count > 100);
            Assert.InRange(mended, 0.95, 1);
            Assert.InRange(near, 0.98, 1);
        });
    }

    [Fact]
    public void FlatMaterialLooksAsTheEnginesOwnWithEachFeature()
    {
        Mesh sphere = BuiltInMeshes.Create("sphere");
        var glossy = new Material { ColorFactor = new(0.6f, 0.3f, 0.1f), RoughnessFactor = 0.4f, MetalnessFactor = 0.5f };
        TextureMap baked = Stage.Map(16, (x, _) => new Vector3(x / 15f)) with { Mapping = UvMapping.Default with { Set = 1 } };
        Vector2[] second = Array.ConvertAll(sphere.Positions, position => new Vector2(0.5f + 0.9f * position.Y, 0.5f));
        (string Name, SceneObject Subject)[] features =
        [
            ("none", new(sphere, glossy)),
            ("colors", new(sphere with { Colors = Array.ConvertAll(sphere.Normals, Vector3.Abs) }, glossy)),
            ("uv2", new(sphere with { SecondUvs = second }, glossy with { Occlusion = baked })),
            ("detail", new(sphere, glossy)),
            ("blend", new(sphere, glossy)),
        ];
        _godot.Run(features.SelectMany(feature =>
        {
            EngineCase ours = new EngineCase(feature.Name, EngineCases.Lit.Scene with
            {
                Objects = [feature.Subject],
                Camera = Stage.Looking(70, 50, 2),
                Lights = [Stage.Sun(40, 100, 0) with { CastsShadows = false }],
            }, EngineCases.Small, Shows.Lit).Also("", ("use", "with_feature"), ("feature", feature.Name), ("standard", false));
            return new[] { ours, ours.Also("standard", ("standard", true)) };
        }));

        Assert.True(_godot.Picture("none-standard").Samples.Count(sample => sample > 100) > 1000);
        Assert.All(features, feature => Assert.InRange(Unlike(feature.Name, feature.Name + "-standard"), 0, 0.005));
        Assert.All(features.Skip(1), feature => Assert.InRange(Unlike(feature.Name, "none"), 0.03, 1));

        double Unlike(string one, string other) =>
            _godot.Picture(one).Samples.Zip(_godot.Picture(other).Samples, (a, b) => Math.Abs(a - b)).ToList()
                .Share(apart => apart > 2);
    }

    [Fact]
    public void DemosShowTheSceneWithOneShaderAndNameEveryFileThatAGameNeeds()
    {
        EngineCase demo = ExportTextTests.Demo.Also("", ("use", "saved_again"));
        EngineCase yard = EngineCases.Yard.Also("", ("use", "survey"));
        _godot.Run([demo, yard]);

        JsonNode found = _godot.Found(demo);
        ExportTextTests.AssertDemo(_godot.Picture("demo"), (string)found["name"]!);
        Assert.Empty(PromisedUniforms.Except(Strings(found["uniforms"])));
        Assert.Empty(Includes("demo").Except(Strings(found["dependencies"])));

        found = _godot.Found(yard);
        yard.AssertResembles(_godot.Picture("yard"));
        Assert.Equal(["res://yard/relief.gdshader", "none"], Strings(found["shaders"]).Distinct());
        Assert.Empty(Includes("yard").Append("res://yard/relief_silhouettes.gd").Except(Strings(found["dependencies"])));
        Assert.DoesNotMatch(@"\b(pre)?load\(", File.ReadAllText(_godot.Folder["yard/relief_silhouettes.gd"]));

        // Only the relief's data escapes the importer.
        Assert.Contains("compress/mode=2", File.ReadAllLines(_godot.Folder["demo/color.png.import"]));
        Assert.DoesNotContain(Directory.GetFiles(_godot.Folder["demo"], "relief_*"), file =>
            file.Contains(".png", StringComparison.Ordinal));

        static IEnumerable<string> Strings(JsonNode? list) => list!.AsArray().GetValues<string>();

        IEnumerable<string> Includes(string name) =>
            Directory.GetFiles(_godot.Folder[name], "*.gdshaderinc", SearchOption.AllDirectories)
            .Select(file => $"res://{name}/{Path.GetFileName(file)}").DefaultIfEmpty("an include");
    }

    // The first release gave each material a folder with its own shader, and outside a project its own project file too.
    [Fact]
    public void MaterialMadeUniqueInAnEarlierExportsFolderStillDraws()
    {
        EngineCase plain = EngineCases.Options.First() with { Settings = EngineCases.Small };
        SceneObject other = plain.Subject with { Material = plain.Subject.Material with { Name = "other" } };
        string[] former = ["relief.gdshader", "relief.gdshaderinc", "relief_height.tres", "relief_skip.tres", "color.tres"];
        EngineCase[] cases = [Again("inside", former), Again("outside", [.. former, "project.godot"])];
        _godot.Run(cases);
        Assert.All(cases, _godot.AssertHitsAndDepth);
        Assert.DoesNotContain("../", File.ReadAllText(_godot.Folder["outside/material/material.tres"]), StringComparison.Ordinal);

        EngineCase Again(string name, string[] files)
        {
            ExportFolder.Write(_godot.Folder[name], [.. files.Select(file => new ExportFile("material/" + file, "outdated"))], [],
                false, null);
            Material material = plain.Subject.Material with { Color = Stage.Map(2, (x, _) => new Vector3(x)) };
            File.WriteAllText(_godot.Folder[$"{name}/material/unique.tres"], FormattableString.Invariant($"""
                [gd_resource type="ShaderMaterial" format=3]
                [ext_resource type="Shader" path="relief.gdshader" id="1"]
                [ext_resource type="Texture2D" path="relief_height.tres" id="2"]
                [ext_resource type="Texture2D" path="relief_skip.tres" id="3"]
                [ext_resource type="Texture2D" path="color.tres" id="4"]
                [resource]
                shader = ExtResource("1")
                shader_parameter/relief_height_texture = ExtResource("2")
                shader_parameter/relief_skip_texture = ExtResource("3")
                shader_parameter/color_texture = ExtResource("4")
                shader_parameter/relief_depth = {material.Depth}
                shader_parameter/relief_level = {material.Level}
                shader_parameter/relief_range = Vector2({material.Height.Bottom}, {material.Height.Top})
                shader_parameter/uv_scale = Vector2({material.Tiling.X}, {material.Tiling.Y})
                """));
            new EngineExport(Engine.Godot, _godot.Folder[name])
                .Write(plain.Scene with { Objects = [plain.Subject with { Material = material }, other] }, plain.Settings);

            // The user's own scene stands in another folder.
            EngineCase user = plain.Also(name, ("use", "with_material"), ("file", "material/unique.tres"), ("folder", name));
            string own = user.Export(Engine.Godot, _godot.Folder.Root);
            File.Copy(Path.Combine(own, "demo.tscn"), _godot.Folder[$"{name}/demo.tscn"], overwrite: true);
            File.WriteAllText(_godot.Folder[$"{name}/scene.tscn"], File.ReadAllText(Path.Combine(own, "scene.tscn"))
                .Replace("\"material.tres\"", "\"material/material.tres\"", StringComparison.Ordinal));
            return user;
        }
    }

    public void Dispose() => _godot.Dispose();

    private static EngineCase Outline(string mesh, Material material) => new(mesh, new Scene
    {
        Objects = [new(BuiltInMeshes.Create(mesh), material)],
        Camera = new Camera { Eye = new(-0.9f, 0.8f, 2.3f), Target = new(0, -0.03f, 0) },
        Lights = [Light.DefaultSun with { Direction = new(0.5f, -0.6f, -0.7f) }],
    }, Stage.Plain with { Width = 300, Height = 300, Silhouettes = true });

    private void Draw(List<EngineCase> cases)
    {
        _godot.Run(cases);
        Assert.All(cases.Where(item => item.Shows == Shows.Hits), _godot.AssertHitsAndDepth);
        Assert.All(cases.Where(item => item.Shows == Shows.Lit), item =>
        {
            PixelImage<byte> lit = _godot.Picture(item.Name);
            item.AssertLit(pixel => Srgb.ToLinear(lit[pixel.X, pixel.Y][1] / 255f));
        });
    }
}
