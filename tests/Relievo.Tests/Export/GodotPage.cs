using System.Text.Json.Nodes;
using Relievo.Assets;

namespace Relievo.Tests;

/// <summary>Cases as Godot 4.6's Compatibility renderer draws them, from exports exactly as they are written.</summary>
internal sealed class GodotPage : IDisposable
{
    public GodotPage() => EnginePage.Require();

    public ScratchFolder Folder { get; } = new();

    /// <summary>Exports each case that has no folder yet, and draws them all.</summary>
    public void Run(IEnumerable<EngineCase> cases) => EnginePage.Run("godot", Folder.Root, cases.Select(item =>
    {
        JsonObject json = item.Json();
        string exported = Folder[(string)json["folder"]!];
        exported = Directory.Exists(exported) ? exported : item.Export(Engine.Godot, Folder.Root);
        json["use"] ??= null;
        json["flood"] = item.Settings.Silhouettes ? null : EngineTruth.Flood;
        json["files"] = new JsonArray([.. Directory.GetFiles(exported, "*", SearchOption.AllDirectories)
            .Select(file => (JsonNode)Path.GetRelativePath(Folder.Root, file).Replace('\\', '/'))]);
        return json;
    }).ToList());

    public PixelImage<byte> Picture(string name) => ImageFiles.LoadColor(Folder[name + ".png"]);

    /// <summary>What the case's use returned.</summary>
    public JsonNode Found(EngineCase item) => JsonNode.Parse(File.ReadAllText(Folder[item.Name + ".json"]))!;

    /// <summary>The reverse of godot.gd's probe.</summary>
    public PixelImage<float> Hits(EngineCase item)
    {
        (PixelImage<byte> u, PixelImage<byte> v) = (Picture(item.Name + ".0"), Picture(item.Name + ".1"));
        return new(u.Width, u.Height, 4, [.. u.Pixels().SelectMany(at =>
            new[] { Number(u[at.X, at.Y]), Number(v[at.X, at.Y]), float.NaN, u[at.X, at.Y][0] > 32 ? 1 : 0 })]);
    }

    public void AssertHitsAndDepth(EngineCase item)
    {
        item.AssertHits(Hits(item));
        if (item.Offset == default && !item.Settings.Silhouettes)
        {
            PixelImage<byte> flooded = Picture(item.Name + ".flooded");
            item.AssertFlooded(pixel => flooded[pixel.X, pixel.Y][0] < 32);
        }
    }

    public void Dispose() => Folder.Dispose();

    private static float Number(ReadOnlySpan<byte> rgb) =>
        Vector3.Dot(Vector3.Round((new Vector3(rgb[0], rgb[1], rgb[2]) - new Vector3(64)) / 6), new Vector3(1024, 32, 1)) / 32768;
}
