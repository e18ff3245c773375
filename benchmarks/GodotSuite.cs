using System.Text.Json.Nodes;
using Relievo.Assets;
using Relievo.Export;
using Relievo.Tests;

namespace Relievo.Benchmarks;

/// <summary>
/// The Godot export against Godot's own deep parallax, in the engine's web runtime under Chromium. Deep parallax has neither
/// self-shadows nor depth write, so the export has them off; all else is its default. Run it from the checkout, after
/// <c>npm ci --ignore-scripts --prefix tests/engines</c>.
/// </summary>
internal static class GodotSuite
{
    private const int Rounds = 5;

    private static readonly string[] Peers = ["flat", "deep", "cone", "exact"];

    private static readonly RenderSettings Settings =
        Standard.Settings with { Lod = true, Shadows = ShadowMode.Off, DepthWrite = false };

    public static void Run(Bench bench)
    {
        string engines = Path.GetFullPath(Path.Combine("tests", "engines"));
        if (!Directory.Exists(Path.Combine(engines, "node_modules")))
        {
            throw new InputException(
                "Godot is not installed. In the checkout, run 'npm ci --ignore-scripts --prefix tests/engines'.");
        }

        DirectoryInfo folder = Directory.CreateTempSubdirectory("relievo-");
        try
        {
            JsonObject[] cases =
                [.. bench.Materials.Select((material, index) => Export(material, folder.FullName, $"material{index}"))];
            var server = new PageServer("chromium", engines, folder.FullName) { CountsProcessorTime = bench.CountsProcessorTime };
            if (server.Run("godot-race", cases) is { Length: > 0 } complaints)
            {
                throw new InputException("Godot could not run the race: " + complaints);
            }

            var table = new Table(
                $"A {Settings.Width}×{Settings.Height} frame of the standard view in Godot's Compatibility renderer "
                    + $"on SwiftShader, a software rasteriser: the least time of {Rounds} rounds, in which the peers take turns.",
                "Material", ("Normal map, ms", "0"), ("Deep parallax, ms", "0"), ("cone, ms", "0"), ("exact, ms", "0"),
                ("cone / deep", "0.00"), ("exact / deep", "0.00"));
            foreach ((int index, Material material) in bench.Materials.Index())
            {
                JsonNode rounds = JsonNode.Parse(File.ReadAllText(Path.Combine(folder.FullName, $"material{index}.json")))!;
                double[] least = [.. Peers.Select(peer => rounds[peer]!.AsArray().GetValues<double>().Min())];
                table.Add(material.Name, [.. least, least[2] / least[1], least[3] / least[1]]);
                Array.ForEach(Peers, peer =>
                    bench.Keep($"godot-{material.Name}-{peer}.png",
                        Path.Combine(folder.FullName, $"material{index}-{peer}.png")));
            }

            table.Summarise();
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static JsonObject Export(Material material, string root, string name)
    {
        // Where a map is missing the export works it out from the height, which Godot's material does not. Both get a blank one.
        material = material with
        {
            Normal = material.Normal ?? new TextureMap(new PixelImage<byte>(1, 1, 3, [128, 128, 255])),
            Occlusion = material.Occlusion ?? new TextureMap(new PixelImage<byte>(1, 1, 1, [255])),
        };
        string folder = Path.Combine(root, name);
        IReadOnlyList<string> files = new EngineExport(Engine.Godot, folder).Write(Standard.View(material), Settings);

        // The peer's height is stretched over its 8 bits, so that it too searches only the heights that the map uses.
        HeightField field = material.Height;
        float span = field.Top - field.Bottom;
        byte[] levels =
            [.. field.Samples.ToArray().Select(sample => (byte)MathF.Round(255 * (sample / 65535f - field.Bottom) / span))];
        string height = Path.Combine(folder, "plain_height.png");
        ImageFiles.Save(height, new PixelImage<byte>(field.Width, field.Height, 1, levels));
        return new JsonObject
        {
            ["name"] = name,
            ["width"] = Settings.Width,
            ["height"] = Settings.Height,
            ["rounds"] = Rounds,
            ["thickness"] = material.Depth * span,
            ["files"] = new JsonArray([.. files.Append(height).Select(file => (JsonNode)$"{name}/{Path.GetFileName(file)}")]),
        };
    }
}
