using System.Collections.Concurrent;
using System.IO.Compression;
using Relievo.Assets;
using Relievo.Viewer;

namespace Relievo.Tests;

/// <summary>Opening, editing and reloading, with the test's thread in the place of the window's.</summary>
public sealed class SessionTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly ConcurrentQueue<Action> _posted = [];
    private readonly Messages _messages = new(new ViewerLog(_ => { }, _ => { }, _ => { }));
    private Session _session = null!;

    private SceneObject Shown => _session.Scene!.At().Objects[0];

    private string? Error => _messages.Shown.SingleOrDefault(message => message.Severity == Severity.Error)?.Text;

    public void Dispose()
    {
        _session.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void AFolderZipOrImageTakesThePlaceOfTheMaterialAndAModelOpensWhole()
    {
        _folder.WriteHills("rock/rock_height.png");
        ZipFile.CreateFromDirectory(_folder["rock"], _folder["pack.zip"]);
        Start("plain");
        _session.Edit(_session.Document with { Objects = [_session.Document.Objects[0] with { Mesh = "torus" }] });
        _session.Settings = _session.Settings with { Technique = Technique.Steep };
        Camera camera = _session.Camera = new Camera { Eye = new Vector3(1, 2, 3) };
        foreach (string name in new[] { "rock", "pack.zip", "rock/rock_height.png" })
        {
            Open(_folder[name]);
            Assert.Equal((Path.GetFileName(name), "torus", 64, camera),
                (_session.Name, Shown.Mesh.Name, Shown.Material.Height.Width, _session.Camera));
        }

        Open(new GltfBuilder().Save(_folder));
        Assert.Equal(("Sheet", Technique.Steep), (Shown.Mesh.Name, _session.Scene!.Settings.Technique));
        Assert.NotEqual(camera, _session.Camera);
        _folder.WriteColor("rock/rock_color.png", 1, 2, 3);
        _session.OpenTogether([_folder["rock/rock_color.png"], _folder["rock/rock_height.png"]]);
        Until(() => !_session.IsLoading);
        Assert.Equal(("rock", "Sheet", 64), (_session.Name, Shown.Mesh.Name, Shown.Material.Height.Width));
    }

    [Fact]
    public void WhatCannotBeOpenedOrAppliedLeavesTheLastScene()
    {
        _folder.WriteHills("h.png");
        Start(_folder["h.png"]);
        SceneDocument before = _session.Document;
        Open(_folder.Write("notes.txt", "no image"));
        Assert.Contains("notes.txt", Error, StringComparison.Ordinal);

        string bare = _folder.Write("bare.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3");
        SceneDocument byUvs = before.WithMaterials(material => material with { Mapping = MappingMode.Uv });
        _session.Edit(byUvs with { Objects = [before.Objects[0] with { Mesh = bare }] });
        Until(() => !_session.IsLoading);
        Assert.Contains("no UVs", Error, StringComparison.Ordinal);
        Assert.Equal(before, _session.Document);
    }

    [Fact]
    public void TheLastOfManyQuickEditsIsShownWithoutReadingTheMapsAgain()
    {
        _folder.WriteHills("h.png");
        Start(_folder["h.png"]);
        HeightField field = Shown.Material.Height;
        for (int step = 1; step <= 50; step++)
        {
            _session.Edit(_session.Document.WithMaterials(entry => entry with { Depth = step }));
        }

        Until(() => !_session.IsLoading);
        Assert.Equal((50, field), (Shown.Material.Depth, Shown.Material.Height));
    }

    [Fact]
    public void ASavedSceneFileReloadsAndKeepsTheUsersCamera()
    {
        const string Text = """{ "version": 1, "camera": { "eye": [0, 1, 4] }, "objects": [{ "mesh": "cube" }] }""";
        Start(_folder.Write("scene.json", Text));
        Camera camera = _session.Camera = _session.Camera.Orbit(new Vector2(0.2f, 0));

        _folder.Write("scene.json", Text[..30]);
        Until(() => Error is not null);
        Assert.Equal("cube", Shown.Mesh.Name);

        _folder.Write("scene.json", Text.Replace("cube", "torus"));
        Until(() => Error is null);
        Assert.Equal(("torus", camera), (Shown.Mesh.Name, _session.Camera));

        _folder.Write("scene.json", Text.Replace("4]", "70]"));
        Until(() => _session.Camera.Eye.Z == 70);
    }

    [Fact]
    public void TheSilhouettesSwitchRestoresAScenesOwnChoice()
    {
        Start(_folder.Write("scene.json", """
            { "version": 1, "objects": [{ "mesh": "cube" }, { "mesh": "torus", "silhouettes": true }] }
            """));
        var controls = new SubjectControls(_session);
        foreach (bool on in new[] { false, true })
        {
            controls.Silhouettes = on;
            Until(() => !_session.IsLoading);
            Assert.Equal([false, on],
                _session.Scene!.At().Objects.Select(item => item.Silhouettes ?? _session.Settings.Silhouettes));
        }
    }

    [Fact]
    public void AModelsTextureIsWatchedToo()
    {
        _folder.WriteColor("c.png", 1, 2, 3);
        Start(new GltfBuilder().WithMaterial("""{ "emissiveTexture": { "index": 0 } }""", "c.png").Save(_folder));
        File.Delete(_folder["c.png"]);
        Until(() => Error is not null);
        _folder.WriteColor("c.png", 7, 8, 9);
        Until(() => Shown.Material.Emission!.Image.Samples[0] == 7);
    }

    private void Start(string input)
    {
        _session = new Session(() => SceneFiles.Open(input), _messages, _posted.Enqueue);
        Until(() => _session.Scene is not null);
    }

    private void Open(string path)
    {
        _session.Open(path);
        Until(() => !_session.IsLoading);
    }

    private void Until(Func<bool> done) => VirtualDesktop.Await("the session", () =>
    {
        while (_posted.TryDequeue(out Action? action))
        {
            action();
        }

        return done();
    });
}
