using System.Collections.Immutable;
using ImGuiNET;
using Relievo.Assets;
using static Relievo.Viewer.Widgets;

namespace Relievo.Viewer;

/// <summary>The controls of a material's mapping, and of the layers that are blended over it.</summary>
internal sealed class TerrainControls(Session session, Action<MaterialEntry> change)
{
    private const float ButtonWidth = 78;

    private string _path = "";

    /// <summary>The layer whose relief the panel changes; 0 is the first material.</summary>
    public int Layer { get; private set; }

    /// <param name="entry">With every edit.</param>
    /// <param name="loaded">As it was last loaded, which may be a few edits ago.</param>
    public void Draw(MaterialEntry entry, Material loaded)
    {
        Material material = entry.Adjust(loaded);
        Layer = Math.Min(Layer, Math.Min(entry.Blend.Layers.Length, material.Blend?.Layers.Count ?? 0));
        Heading("Mapping and layers");
        ImGui.BeginDisabled(material.Glass is not null);
        Choose(Row("Mapping", "By the mesh's UVs, or projected along x, y and z."), material.Mapping,
            mapping => change(entry with { Mapping = mapping }));
        if (material.Mapping == MappingMode.Triplanar)
        {
            Slide(Row("Sharpness", "More narrows the zone in which projections meet."), material.Sharpness, 1.25f, 100, "%.2f",
                sharpness => change(entry with { Sharpness = sharpness }), logarithmic: true);
        }

        if (material.Mapping == MappingMode.Triplanar || material.Blend?.Source == BlendSource.Slope)
        {
            Choose(Row("Space", "Whose axes the projections and the slopes follow."), material.Space,
                Enum.GetValues<MappingSpace>(), Values.NameOf, space => change(entry with { Space = space }));
        }

        DrawLayers(entry, material);
        if (material.Blend is { } blend && !entry.Blend.Layers.IsEmpty)
        {
            DrawWeights(entry, blend);
        }

        ImGui.EndDisabled();
    }

    private void DrawLayers(MaterialEntry entry, Material material)
    {
        BlendEntry blend = entry.Blend;
        ImGui.BeginDisabled(blend.Layers.Length == Blend.MostLayers);
        Choose(Row("Blend", "Adds a layer, which meets the others by height."), "",
            [.. MaterialEntry.BuiltInNames, .. session.MaterialFiles],
            source => source == "" ? "add a layer" : Sources.NameOf(source),
            Add, () => PathField(ref _path, path => Add(Path.GetFullPath(path))));
        ImGui.EndDisabled();
        if (blend.Layers.IsEmpty)
        {
            return;
        }

        string[] names = [.. material.AllLayers.Select(layer => layer.Name)];
        Choose(Row("Layer", "The layer whose relief the controls below change.", ButtonWidth), Layer,
            Enumerable.Range(0, names.Length), index => names[index], index => Layer = index);
        ImGui.SameLine();
        ImGui.BeginDisabled(Layer == 0 || Layer > blend.Layers.Length);
        if (ImGui.Button("Remove", new Vector2(-1, 0)))
        {
            change(entry with { Blend = blend.Without(Layer - 1) });
        }

        ImGui.EndDisabled();

        void Add(string source) => change(entry with { Blend = blend.With(new MaterialEntry { Source = source }) });
    }

    private void DrawWeights(MaterialEntry entry, Blend loaded)
    {
        BlendEntry blend = entry.Blend;
        void Change(BlendEntry changed) => change(entry with { Blend = changed });

        // A mask is chosen by naming its file.
        Choose(Row("Weights", "What says where each layer lies. For a mask, type its path."), blend.Weights,
            [BlendSource.VertexColors, BlendSource.Slope],
            source => source == BlendSource.Mask ? Sources.NameOf(blend.Mask ?? "mask") : Names.Of(source),
            source => Change(new BlendEntry { Layers = blend.Layers, Source = source }),
            () => PathField(ref _path, path => Change(new BlendEntry { Layers = blend.Layers, Mask = Path.GetFullPath(path) })));
        if (blend.Weights != BlendSource.Slope)
        {
            return;
        }

        int count = blend.Layers.Length;
        ImmutableArray<float> slopes = blend.Slopes ?? [.. Enumerable.Range(1, count).Select(i => 90f * i / (count + 1))];
        foreach ((int index, float slope) in slopes.Index())
        {
            Slide(Row($"Slope {index + 1}", "The slope at which this further layer takes over."), slope, 0, 90, "%.0f°",
                angle => Change(blend with { Slopes = slopes.SetItem(index, angle) }));
        }

        Slide(Row("Slope band", "The range of slopes over which a layer takes over."), blend.SlopeBand ?? loaded.SlopeBand, 0, 90,
            "%.0f°", band => Change(blend with { SlopeBand = band }));
    }
}
