using System.Text.Json.Nodes;

namespace Relievo.Assets;

/// <summary>The options that a command may take, by subject.</summary>
[Flags]
internal enum OptionGroups
{
    /// <summary>height, color and the other maps, polarity, green.</summary>
    Maps = 1,

    /// <summary>depth, level, tiling, offset, edges, filter.</summary>
    Relief = 2,

    /// <summary>mapping, blend and their kin.</summary>
    Terrain = 4,

    /// <summary>mesh, animation, time.</summary>
    Mesh = 8,

    /// <summary>eye, target, fov, ortho.</summary>
    Camera = 16,

    /// <summary>sun, sun-size, sky, shadows, shading.</summary>
    Light = 32,

    /// <summary>technique, layers, accel, lod, silhouettes and their kin.</summary>
    Search = 64,

    /// <summary>size, view, samples, exposure, grid.</summary>
    Picture = 128,

    /// <summary>frames, fps, turntable.</summary>
    Film = 256,

    Material = Maps | Relief,
    StillScene = Material | Terrain | Mesh | Camera | Light | Search | Picture,
}

/// <summary>A setting that is given for a whole scene, as text, and overrides what the input says.</summary>
/// <param name="Name">Also its key in scene files.</param>
/// <param name="Group">Its subject.</param>
/// <param name="Hint">What stands for its value in help, such as <c>X,Y,Z</c>.</param>
/// <param name="Help">What it does.</param>
/// <param name="Default">As it would be typed; null if it depends on the input.</param>
/// <param name="Apply">Lays over a document the values that were given, one or more.</param>
internal sealed record SceneOption(
    string Name, OptionGroups Group, string Hint, string Help, string? Default,
    Func<SceneDocument, IReadOnlyList<string>, SceneDocument> Apply)
{
    private static readonly SceneOption BlendLayers = new("blend", OptionGroups.Terrain, "MATERIAL",
        $"A further layer, which meets the others by height. Give it up to {Blend.MostLayers} times.", null, WithLayers);

    /// <summary>Changes the part of a document that owns the key <paramref name="name"/>.</summary>
    private delegate SceneDocument Edit<TOwner>(SceneDocument document, string name, Func<TOwner, TOwner> change);

    /// <summary>In the order of help.</summary>
    public static IReadOnlyList<SceneOption> All { get; } =
    [
        .. Of(OptionGroups.Film, OptionKeys.Film, EditDocument),
        .. Of(OptionGroups.Relief, OptionKeys.Relief, (document, _, change) => document.WithEveryLayer(change)),
        .. Of(OptionGroups.Terrain, OptionKeys.Mapping, (document, _, change) => document.WithOpaqueMaterials(change)),
        BlendLayers,
        .. Of(OptionGroups.Terrain, OptionKeys.Weights, (document, _, change) => document.WithBlends(change)),
        .. Of(OptionGroups.Mesh, OptionKeys.Mesh, SceneEdits.WithObjectKey),
        .. Of(OptionGroups.Mesh, [OptionKeys.Time], EditDocument),
        .. Of(OptionGroups.Camera, OptionKeys.Camera, SceneEdits.WithCameraKey),
        .. Of(OptionGroups.Light, [.. OptionKeys.Sun, OptionKeys.Sky], EditDocument),
        .. Of(OptionGroups.Light, OptionKeys.Shading, EditSettings),
        .. Of(OptionGroups.Search, OptionKeys.Search, EditSettings),
        .. Of(OptionGroups.Search, [OptionKeys.Baked], (document, _, change) => document.WithEveryLayer(change)),
        .. Of(OptionGroups.Picture, OptionKeys.Picture, EditSettings),
        .. Of(OptionGroups.Maps, OptionKeys.Maps, (document, _, change) => document.WithMaterials(change)),
    ];

    private static IEnumerable<SceneOption> Of<TOwner>(OptionGroups group, IEnumerable<Key<TOwner>> keys, Edit<TOwner> edit)
        where TOwner : new()
    {
        foreach (Key<TOwner> key in keys)
        {
            var parser = (IOptionValue)key.Node;
            string? usual = key.Get(new TOwner()) is object value ? AsTyped(key.Node.Write(value, "")) : null;

            // Of an option that is given twice, the last counts.
            yield return new SceneOption(key.Name, group, parser.Hint, key.Help, usual,
                (document, texts) => edit(document, key.Name, owner => key.Set(owner, parser.Parse(key.Name, texts[^1]))));
        }
    }

    private static string AsTyped(JsonNode value) => value.ToString() switch
    {
        "true" => "on",
        "false" => "off",
        string text => text,
    };

    private static SceneDocument EditDocument(SceneDocument document, string name, Func<SceneDocument, SceneDocument> change) =>
        change(document);

    private static SceneDocument EditSettings(SceneDocument document, string name, Func<RenderSettings, RenderSettings> change)
    {
        SceneDocument changed = document with { Settings = change(document.Settings) };

        // An option has the last word, over objects' own settings too.
        return name == "silhouettes" ? changed.WithoutObjectSilhouettes() : changed;
    }

    private static SceneDocument WithLayers(SceneDocument document, IReadOnlyList<string> sources)
    {
        if (sources.Count > Blend.MostLayers)
        {
            throw new InputException(
                $"`blend` is given {sources.Count} times, and a material has at most {Blend.MostLayers} further layers.");
        }

        MaterialEntry[] layers =
            [.. sources.Select(source => new MaterialEntry { Source = (string)SourceValues.Material.Parse("blend", source) })];
        return document.WithOpaqueMaterials(material => material with { Blend = material.Blend with { Layers = [.. layers] } });
    }
}
