using System.Text;
using System.Text.RegularExpressions;
using Relievo.Assets;

namespace Relievo.Tests;

/// <summary>However a text file is damaged, it gives a usable scene or one line that names it.</summary>
public sealed partial class TextMutationTests
{
    private static readonly string[] Tokens =
    [
        "", "0", "-1", "1", "7", "0.5", "1e38", "-1e38", "1e-44", "1e400", "99999999999", "NaN", "null", "true", "[]", "{}",
        "[0,0,0]",
        "\"\"", "\"", "/", "//", "\\", "\n", "#", "-", "\0", "é", "\\ud800", "-mm", "-s", "f", ".", "..",
    ];

    [Theory]
    [InlineData("m.obj", "m.obj")]
    [InlineData("m.mtl", "m.obj")]
    [InlineData("model.gltf", "model.gltf")]
    [InlineData("scene.json", "scene.json")]
    public void ADamagedFileLoadsOrIsRefused(string damaged, string opened)
    {
        using var folder = new ScratchFolder();
        WriteSamples(folder);
        string original = File.ReadAllText(folder[damaged]);
        int refused = 0;
        const int Trials = 600;
        for (int seed = 0; seed < Trials; seed++)
        {
            byte[] bytes = Mutate(original, new Random(seed));
            File.WriteAllBytes(folder[damaged], bytes);
            Exception? fault = Record.Exception(() => Check(SceneFiles.Load(folder[opened]).At(0.7f)));
            bool clear = fault is InputException && !fault.Message.Contains('\n') && fault.Message.Contains(folder.Root);
            Assert.True(fault is null || clear, $"seed {seed}: {fault}\n{Encoding.UTF8.GetString(bytes)}");
            refused += clear ? 1 : 0;
        }

        Assert.InRange(refused, Trials / 20, Trials - Trials / 50);
    }

    private static void Check(Scene scene)
    {
        Assert.True(float.IsFinite(scene.Camera.Eye.X + scene.Camera.Eye.Y + scene.Camera.Eye.Z));
        foreach ((Mesh mesh, Material material) in scene.Objects)
        {
            mesh.Validate();
            Assert.All(mesh.Normals, normal => Assert.Equal(1, normal.Length(), 1e-3));
            Assert.True(float.IsFinite(material.Depth) && material.Depth >= 0 && material.PolygonLevel is >= 0 and <= 1);
        }
    }

    private static byte[] Mutate(string text, Random random)
    {
        MatchCollection words = Word().Matches(text);
        Match word = words[random.Next(words.Count)];
        string token = random.Next(4) == 0 ? words[random.Next(words.Count)].Value : Tokens[random.Next(Tokens.Length)];
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        int at = random.Next(bytes.Length);
        return random.Next(8) switch
        {
            0 => bytes[..at],
            1 => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
            2 => [.. bytes[..at], .. bytes[random.Next(bytes.Length)..]],
            _ => Encoding.UTF8.GetBytes(text.Remove(word.Index, word.Length).Insert(word.Index, token)),
        };
    }

    private static void WriteSamples(ScratchFolder folder)
    {
        ImageFiles.Save(folder["h.png"], new HeightField(2, 2, [0, 9000, 30000, 65535]));
        folder.WriteColor("n.png", 128, 128, 255);
        folder.Write("m.mtl",
            "newmtl m\nKd 1 0.5 0\nNs 20\nPm 0\nmap_Kd -s 2 2 1 n.png\nbump -bm 1 n.png\ndisp -mm -0.1 0.1 -imfchan r h.png\n");
        folder.Write("m.obj",
            $"mtllib m.mtl\no a\nusemtl m\n{ModelSamples.SquareObj}vn 0 1 0\nv 0 1 0 1 0 0\ns 1\nf -1/1/1 1/2/1 2/3/1\n");
        new GltfBuilder().Animate(0, "scale", "VEC3", [1, 1, 1, 2, 2, 2]).WithMaterial("""
            { "normalTexture": { "index": 1 }, "extensions": { "KHR_materials_displacement":
              { "displacementGeometryTexture": { "index": 0 }, "displacementGeometryFactor": 0.1 } } }
            """, "h.png", "n.png").Save(folder);
        folder.Write("scene.json", """
            { "version": 1, "render": { "size": [64, 48], "layers": "8-32", "technique": "relief" }, // a remark
              "camera": { "fov": 40, "target": [0, 0, 0] }, "water": { "size": [1, 2] }, "time": 1,
              "lights": [{ "kind": "spot", "direction": [0, -1, 0],
                "keyframes": [{ "time": 0, "intensity": 1 }, { "time": 2, "intensity": 3 }] }],
              "materials": { "a": { "source": "h.png", "depth": 0.1, "level": 0.5, "tiling": [2, 3] } },
              "objects": [{ "mesh": "m.obj", "scale": 2 },
                { "mesh": "cube", "size": [1, 2, 1], "material": "a", "rotation": [0, 9, 0] }] }
            """);
    }

    [GeneratedRegex("""[\w.-]+|\[[\d, ]+\]""")]
    private static partial Regex Word();
}
