using System.Text.Json.Nodes;
using Relievo.Assets;
using Relievo.Rendering;
using static Relievo.Tests.ModelSamples;

namespace Relievo.Tests;

/// <summary>Relief on models from files, read back from the real shaders.</summary>
public sealed class ModelReliefTests : IDisposable
{
    private const float Depth = 0.06f;

    private static readonly RenderSettings Small = new() { Width = 96, Height = 96, Lod = false };

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("node", false)]
    [InlineData("skin", false)]
    [InlineData("skin", true)]
    [InlineData("mirrored skin", false)]
    [InlineData("morph", false)]
    [InlineData("morph", true)]
    public void AMovingSheetKeepsItsReliefAndItsDepth(string motion, bool silhouettes)
    {
        (GltfBuilder gltf, Func<float, Matrix4x4> poseAt) = Moving(motion);
        _folder.WriteHills("h.png");
        LoadedScene loaded = new SceneLoader().Load(SceneFiles.Open(gltf.Save(_folder))
            .WithMaterials(entry => entry with { Source = _folder["h.png"], Depth = Depth, Level = 1 }));
        var camera = new Camera { Eye = new Vector3(0.3f, 1.6f, 1.1f) };

        // One renderer draws every instant, so a mesh that it wrongly kept would show.
        Gpu.Run(device =>
        {
            using var renderer = new SceneRenderer(device);
            foreach (float time in new[] { 0, 1, 1.7f })
            {
                RenderSettings settings = Small with { View = ViewKind.Position, Silhouettes = silhouettes };
                PixelImage<float> hits = renderer.RenderValues(loaded.At(time) with { Camera = camera }, settings);
                Matrix4x4 pose = poseAt(time), toSheet = Viewpoint.Inverse(pose);
                Vector3 normal = Vector3.Normalize(Vector3.TransformNormal(Vector3.UnitY, Matrix4x4.Transpose(toSheet)));
                int inside = 0;
                foreach (Vector3 hit in hits.Samples.Chunk(3).Select(xyz => new Vector3(xyz)).Where(hit => !float.IsNaN(hit.X)))
                {
                    float above = Vector3.Dot(hit - pose.Translation, normal);
                    Vector3 foot = Vector3.Transform(hit - above * normal, toSheet);
                    if (MathF.Max(MathF.Abs(foot.X), MathF.Abs(foot.Z)) < 0.48f)
                    {
                        Assert.Equal((Hills.Sample(new Vector2(foot.X + 0.5f, foot.Z + 0.5f)) - 1) * Depth, above, 0.005 * Depth);
                        inside++;
                    }
                }

                Assert.InRange(inside, 2000, int.MaxValue);
            }
        });
    }

    [Theory]
    [InlineData("Fox/Fox.glb")]
    [InlineData("MorphPrimitivesTest/MorphPrimitivesTest.glb")]
    [InlineData("MorphStressTest/MorphStressTest.glb")]
    [InlineData("NegativeScaleTest/NegativeScaleTest.glb")]
    [InlineData("NormalTangentMirrorTest/NormalTangentMirrorTest.glb")]
    [InlineData("NormalTangentTest/NormalTangentTest.glb")]
    [InlineData("TextureTransformTest/TextureTransformTest.gltf")]
    [InlineData("sphere/sphere.obj")]
    [InlineData("spot/spot_quadrangulated.obj")]
    [InlineData("spot/spot_triangulated.obj")]
    [InlineData("teapot/teapot.obj")]
    public void ReliefSinksIntoEverySharedModelByItsDepth(string name)
    {
        // All of this relief lies one depth under the polygon, so a ray goes on for depth / cosine.
        ImageFiles.Save(_folder["black.png"], new HeightField(2, 2, new ushort[4]));
        SceneDocument document = SceneFiles.Open(Repository.SharedData(Path.Combine("meshes", name)));
        Scene scene =
            new SceneLoader().Load(document.WithMaterials(_ => new() { Source = _folder["black.png"], Level = 1 })).At(0.4f);
        float depth = 1e-3f * Vector3.Distance(scene.Camera.Eye, scene.Camera.Target);
        scene = scene with
        {
            Objects = [.. scene.Objects.Where(part => part.Material.HasRelief)
                .Select(part => part with { Material = part.Material with { Depth = depth } })],
        };

        Vector3[][] views = Gpu.Run(device =>
        {
            using var renderer = new SceneRenderer(device);
            Vector3[] Draw(Technique technique, ViewKind view) => [.. renderer
                .RenderValues(scene, Small with { Technique = technique, View = view }).Samples.Chunk(3)
                .Select(xyz => new Vector3(xyz))];
            return new[]
            {
                Draw(Technique.Flat, ViewKind.Position), Draw(Technique.Exact, ViewKind.Position),
                Draw(Technique.Flat, ViewKind.Normal),
            };
        });
        float[] sunk = [.. views[0].Zip(views[1], views[2]).Where(pixel => !float.IsNaN(pixel.First.X))
            .Select(pixel => Vector3.Dot(pixel.First - pixel.Second, pixel.Third) / depth)];
        Assert.InRange(sunk.Length, 300, int.MaxValue);

        // The rest are at outlines, where the interpolated normal faces away from the eye.
        Assert.InRange(sunk.Count(share => MathF.Abs(share - 1) < 0.02f), 0.97 * sunk.Length, sunk.Length);
    }

    /// <summary>A sheet that stretches and turns, and in closed form the matrix that places it at each instant.</summary>
    private static (GltfBuilder, Func<float, Matrix4x4>) Moving(string motion)
    {
        var gltf = new GltfBuilder();
        if (motion == "morph")
        {
            // It grows along x and is sheared, so its UVs are neither square nor orthogonal.
            int target = gltf.Floats("VEC3", -0.8f, 0, 0, 0.2f, 0, 0, 0.8f, 0, 0, -0.2f, 0, 0);
            gltf.Primitive["targets"] = new JsonArray(new JsonObject { ["POSITION"] = target });
            return (gltf.Animate(0, "weights", "SCALAR", [0, 1]),
                time => Matrix4x4.Identity with { M11 = 1 + time / 2, M31 = 0.3f * time });
        }

        int stretch = motion == "mirrored skin" ? -2 : 2;
        gltf.Set("nodes", $$"""[{ "children": [1] }, { "scale": [{{stretch}}, 3, 1] }]""");
        gltf.Json["nodes"]![1]!["mesh"] = 0;
        if (motion != "node")
        {
            // The mesh's own node must not move a skinned mesh.
            gltf.Json["nodes"]![1]!.AsObject().Remove("mesh");
            gltf.Json["nodes"]!.AsArray().Add(JsonNode.Parse("""{ "mesh": 0, "skin": 0, "translation": [9, 9, 9] }"""));
            gltf.Set("scenes", """[{ "nodes": [0, 2] }]""").Set("skins", """[{ "joints": [1] }]""");
            gltf.Attributes["JOINTS_0"] = gltf.Shorts("VEC4", new ushort[16]);
            gltf.Attributes["WEIGHTS_0"] = gltf.Floats("VEC4", 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0);
        }

        return (gltf.Animate(0, "rotation", "VEC4", [0, 0, 0, 1, MathF.Sin(0.4f), 0, 0, MathF.Cos(0.4f)]),
            time => Matrix4x4.CreateScale(stretch, 3, 1) * Matrix4x4.CreateRotationX(0.4f * time));
    }
}
