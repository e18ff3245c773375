using System.Text.Json.Nodes;
using Relievo.Assets;

namespace Relievo.Tests;

/// <summary>Large demos for the manual. They are slow, so only docs/draw-pictures.sh asks for them.</summary>
public sealed class EnginePictures
{
    private readonly string? _folder = Environment.GetEnvironmentVariable("RELIEVO_PICTURES");

    public EnginePictures() =>
        Assert.SkipWhen(_folder is null, "Set RELIEVO_PICTURES to a folder to draw the manual's pictures.");

    private static EngineCase Courtyard
    {
        get
        {
            LoadedScene loaded = SceneFiles.Load("courtyard");
            Scene scene = loaded.At();
            scene = scene with { Water = null, Objects = [.. scene.Objects.Where(placed => placed.Material.Glass is null)] };
            return new("courtyard", scene, loaded.Settings with { Width = 640, Height = 360 }, Shows.Demo);
        }
    }

    [Fact]
    public void GodotShowsTheCourtyardAndSilhouettes()
    {
        using var godot = new GodotPage();
        EngineCase[] cases = [Courtyard, .. GodotExportTests.Outlines.Select(item => item with { Shows = Shows.Demo })];
        godot.Run(cases);
        foreach (EngineCase item in cases)
        {
            Save(item.Name + "-godot", godot.Picture(item.Name));
            RenderSettings truth =
                item.Name == "courtyard" ? item.Settings : item.Settings with { Technique = Technique.Displaced, Samples = 4 };
            Save(item.Name, Stage.Picture(item.Scene, truth));
        }

        Assert.All(cases, item => item.AssertResembles(godot.Picture(item.Name)));
    }

    [Theory]
    [InlineData("webgl")]
    [InlineData("webgpu")]
    public void ThreeShowsTheCourtyard(string renderer)
    {
        EnginePage.Require();
        using var scratch = new ScratchFolder();
        EngineCase item = Courtyard.Also("", ("renderer", (JsonNode)renderer));
        item.Export(Engine.Three, scratch.Root);
        EnginePage.Run("three", scratch.Root, [item.Json()]);
        PixelImage<byte> drawn = ImageFiles.LoadColor(scratch["courtyard.png"]);
        Save("courtyard-" + renderer, drawn);
        item.AssertResembles(drawn);
    }

    private void Save(string name, PixelImage<byte> picture) => ImageFiles.Save(Path.Combine(_folder!, name + ".png"), picture);
}
