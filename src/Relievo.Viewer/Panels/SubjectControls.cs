using ImGuiNET;
using Relievo.Assets;
using static Relievo.Viewer.Theme;
using static Relievo.Viewer.Widgets;

namespace Relievo.Viewer;

/// <summary>
/// The controls of one material and of the objects that have it. In a scene of several, the user chooses which.
/// </summary>
internal sealed class SubjectControls(Session session)
{
    private TerrainControls? _terrain;
    private int _chosen;
    private string _path = "";

    // For each object, when silhouettes were last turned off.
    private bool[] _hadSilhouettes = [];

    /// <summary>Whether any object has them. Turning them off and on again restores a scene's own choice of objects.</summary>
    public bool Silhouettes
    {
        get => Document.Objects.Any(HasSilhouettes);
        set
        {
            bool restoresChoice = value && _hadSilhouettes.Length == Document.Objects.Length && _hadSilhouettes.Contains(false);
            bool[] restored = restoresChoice ? _hadSilhouettes : new bool[Document.Objects.Length];
            _hadSilhouettes = value ? [] : [.. Document.Objects.Select(HasSilhouettes)];
            session.Edit(Document with
            {
                Settings = session.Settings with { Silhouettes = value && !restoresChoice },
                Objects = [.. Document.Objects.Select((entry, i) => entry with { Silhouettes = restored[i] ? true : null })],
            });
        }
    }

    private SceneDocument Document => session.Document;

    private ObjectEntry? Subject => Document.Objects.ElementAtOrDefault(_chosen);

    public void DrawChoice(LoadedScene scene)
    {
        _chosen = _chosen < Document.Objects.Length ? _chosen : 0;
        Choose(Row("Open", "A path, a built-in, or a file that was open before. Or drop a file or folder on the window."),
            "", [.. SceneFiles.BuiltInNames, .. BuiltInMaterials.Names, .. session.MaterialFiles, .. session.MeshFiles],
            input => input == "" ? session.Name : Sources.NameOf(input), input =>
                session.Open(Sources.Typed(input)), () => PathField(ref _path, session.Open));
        if (Subject is not ObjectEntry subject)
        {
            return;
        }

        int[] firsts = [.. Document.Objects.Index().DistinctBy(pair => pair.Item.Material).Select(pair => pair.Index)];
        if (firsts.Length > 1)
        {
            Choose(Row("Material", "The one of the scene's materials whose mesh, silhouettes and relief the controls change."),
                _chosen, firsts, index => Document.Objects[index].Material ?? "models' own", index => _chosen = index);
            ImGui.SetCursorPosX(Px(LabelWidth));
            Check("with silhouettes", "For the objects of this material alone.",
                Document.Objects.Where(IsChosen).Any(HasSilhouettes),
                on => ChangeObjects(entry => entry with { Silhouettes = on }));
        }

        ImGui.BeginDisabled(Document.Objects.Count(IsChosen) > 1);
        Choose(Row("Mesh", "A built-in shape, or a model that was open before."), subject.Mesh,
            [.. BuiltInMeshes.Names, .. session.MeshFiles], Sources.NameOf, ChangeMesh);
        ImGui.EndDisabled();
        if (scene.Models[_chosen].Animations is { Count: > 1 } animations)
        {
            Choose(Row("Animation", "Which of the model's animations plays."), subject.Animation ?? animations[0], animations,
                name => name, name =>
                    ChangeObjects(entry => entry.Mesh == subject.Mesh ? entry with { Animation = name } : entry));
        }
    }

    public void DrawRelief(LoadedScene scene)
    {
        if (Subject is not ObjectEntry subject)
        {
            return;
        }

        // The edits are laid over what was last loaded, so that a slider does not lag behind the hand.
        MaterialEntry whole = Document.MaterialOf(subject);
        Material loaded = scene.Models[_chosen].Parts.MaxBy(part => part.Material.HasRelief)!.Material;
        _terrain ??= new TerrainControls(session, ChangeMaterial);
        _terrain.Draw(whole, loaded);
        int layer = _terrain.Layer;
        MaterialEntry entry = layer == 0 ? whole : whole.Blend.Layers[layer - 1];
        Material material = entry.Adjust(loaded.AllLayers.ElementAt(layer));
        void Change(MaterialEntry changed) => ChangeMaterial(layer == 0 ? changed
            : whole with { Blend = whole.Blend with { Layers = whole.Blend.Layers.SetItem(layer - 1, changed) } });

        Heading(loaded.Blend is null ? "Relief" : $"Relief of {material.Name}");
        ImGui.BeginDisabled(material.Height.Top == material.Height.Bottom);
        float depth = material.Depth;
        if (ImGui.DragFloat(Row("Depth", "From white to black, in metres. Drag, or click to type.", spare: 62), ref depth,
            MathF.Max(depth, 1e-4f) / Px(100), 0, 1e6f, "%.3g", ImGuiSliderFlags.AlwaysClamp | ImGuiSliderFlags.NoRoundToFormat)
            && float.IsFinite(depth))
        {
            Change(entry with { Depth = depth });
        }

        ImGui.SameLine();
        if (ImGui.Button("Auto", new Vector2(-1, 0)))
        {
            Change(entry with { Depth = null });
        }

        Slide(Row("Level", "The height that lies on the polygon.", spare: 62), material.PolygonLevel, 0, 1, "%.2f",
            level => Change(entry with { Level = level }));
        ImGui.SameLine();
        Check("top", "The map's highest texel lies on the polygon.", material.Level is null,
            on => Change(entry with { Level = on ? MaterialEntry.Top : material.PolygonLevel }));
        Choose(Row("White is", "Whether the map holds heights or depths."), entry.Maps.Polarity, Enum.GetValues<Polarity>(),
            polarity => polarity switch { Polarity.Height => "high", Polarity.Depth => "deep", _ => "as detected" },
            polarity => Change(entry with { Maps = entry.Maps with { Polarity = polarity } }));
        ImGui.EndDisabled();

        // Both axes keep their ratio and their signs.
        Slide(Row("Tiling", "Repeats of the maps over one unit of UV, or over a metre if triplanar."),
            MathF.Abs(material.Tiling.X), 0.1f, 100, "%.2f",
            repeats => Change(entry with { Tiling = material.Tiling / MathF.Abs(material.Tiling.X) * repeats }),
            logarithmic: true);
        ImGui.BeginDisabled(loaded.IsStacked);
        Choose(Row("Edges", "What lies beyond the maps' borders. Triplanar and blended maps wrap."), material.Edges,
            edges => Change(entry with { Edges = edges }));
        Choose(Row("Filter", "nearest makes each texel a box, for pixel art."), material.Filter,
            filter => Change(entry with { Filter = filter }));
        ImGui.EndDisabled();
    }

    private bool HasSilhouettes(ObjectEntry entry) => entry.Silhouettes ?? session.Settings.Silhouettes;

    private bool IsChosen(ObjectEntry entry) => entry.Material == Subject?.Material;

    private void ChangeMaterial(MaterialEntry changed) => session.Edit(Document.WithMaterials(_ => changed, IsChosen));

    private void ChangeObjects(Func<ObjectEntry, ObjectEntry> change) =>
        session.Edit(Document with { Objects = [.. Document.Objects.Select(entry => IsChosen(entry) ? change(entry) : entry)] });

    private void ChangeMesh(string mesh)
    {
        ChangeObjects(entry => (entry with { Mesh = mesh, Animation = null }).WithoutUnusedSize());
        if (Document.Objects.Length == 1)
        {
            session.Reframe();
        }
    }
}
