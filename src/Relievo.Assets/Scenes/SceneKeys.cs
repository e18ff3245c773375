using System.Collections.Immutable;
using System.Text.Json.Nodes;
using static Relievo.Assets.Values;
using DocumentKey = Relievo.Assets.Key<Relievo.Scenes.SceneDocument>;
using MaterialKey = Relievo.Assets.Key<Relievo.Scenes.MaterialEntry>;
using ObjectKey = Relievo.Assets.Key<Relievo.Scenes.ObjectEntry>;

namespace Relievo.Assets;

/// <summary>The scene file format: where each option has its place, and the keys that only files have.</summary>
internal static class SceneKeys
{
    private const int MostLights = SceneDocument.MostLights, MostObjects = SceneDocument.MostObjects;

    // What other formats call the same things.
    private static readonly Dictionary<string, string[]> Synonyms = new(StringComparer.OrdinalIgnoreCase)
    {
        ["environment"] = ["sky"],
        ["settings"] = ["render"],
        ["animation"] = ["keyframes"],
        ["translation"] = ["position"],
        ["location"] = ["position", "eye"],
        ["position"] = ["eye", "center"],
        ["type"] = ["kind"],
        ["model"] = ["mesh"],
        ["path"] = ["source", "mesh"],
        ["file"] = ["source", "mesh"],
        ["albedo"] = ["color"],
        ["metallic"] = ["metalness"],
        ["ior"] = ["index"],
        ["width"] = ["size"],
        ["mask"] = ["blend-mask"],
        ["splat"] = ["blend-mask"],
        ["triplanar"] = ["mapping"],
        ["space"] = ["mapping-space"],
        ["layers"] = ["blend"],
    };

    private static IReadOnlyList<ObjectKey> Placement { get; } =
    [
        ObjectKey.Of("position", Point, o => o.Position, (o, v) => o with { Position = v }, "Where the mesh's origin goes."),
        ObjectKey.Of("rotation", Point, o => o.Rotation, (o, v) => o with { Rotation = v }, "Degrees about x, then y, then z."),
        ObjectKey.Of("scale", Scale, o => o.Scale, (o, v) => o with { Scale = v }, "Applied first. The relief keeps its depth."),
    ];

    private static IReadOnlyList<Key<LightEntry>> LightMotion { get; } = OfLight(
        Key<Light>.Of("position", Point, l => l.Position, (l, v) => l with { Position = v }, "Where a point or spot light is."),
        Key<Light>.Of("direction", Direction, l => l.Direction, (l, v) => l with { Direction = v },
            "The way that a directional or spot light shines."),
        Key<Light>.Of("color", Color, l => l.Color, (l, v) => l with { Color = v }, "The light's colour."),
        Key<Light>.Of("intensity", Number("N", 0), l => l.Intensity, (l, v) => l with { Intensity = v },
            "Irradiance, at one metre for point and spot lights. At 3.14, white that faces the light is fully lit."));

    private static ObjectNode<LightEntry> Lights { get; } = new(new LightEntry(new Light()),
    [
        .. OfLight(Key<Light>.Of("kind", Choice<LightKind>(), l => l.Kind, (l, v) => l with { Kind = v }, "The light's shape.")),
        .. LightMotion,
        .. OfLight(
            Key<Light>.Of("angular-size", Number("DEGREES", 0, 90), l => l.AngularSize, (l, v) => l with { AngularSize = v },
                "Degrees across a directional light's disc."),
            Key<Light>.Of("radius", Number("M", 0), l => l.Radius, (l, v) => l with { Radius = v },
                "The size of a point or spot light."),
            Key<Light>.Of("inner-angle", Number("DEGREES", 0, 89), l => l.InnerAngle, (l, v) => l with { InnerAngle = v },
                "Degrees from a spot light's axis at which it begins to fade."),
            Key<Light>.Of("outer-angle", Number("DEGREES", 0.1f, 89), l => l.OuterAngle, (l, v) => l with { OuterAngle = v },
                "Degrees from a spot light's axis at which it ends."),
            Key<Light>.Of("casts-shadows", Switch, l => l.CastsShadows, (l, v) => l with { CastsShadows = v },
                "Whether it casts shadows.")),
        .. Moving(LightMotion, l => l.Motion, (l, v) => l with { Motion = v }),
    ])
    {
        Required = ["kind"],
        Check = l => l.Light is { Kind: LightKind.Spot } spot && spot.InnerAngle > spot.OuterAngle
            ? FormattableString.Invariant(
                $"'inner-angle' is {spot.InnerAngle}, greater than 'outer-angle', {spot.OuterAngle}. Give a smaller one.")
            : null,
    };

    private static ObjectNode<Glass> Glasses { get; } = new(new Glass(),
    [
        Key<Glass>.Of("index", Number("N", 1, 4), g => g.Index, (g, v) => g with { Index = v }, "The index of refraction."),
        Key<Glass>.Of("tint", Color, g => g.Tint, (g, v) => g with { Tint = v },
            "The colour of white light that has passed through."),
        Key<Glass>.Of("dispersion", Share, g => g.Dispersion, (g, v) => g with { Dispersion = v },
            "How much of the rainbow shows."),
        Key<Glass>.Of("spread", Share, g => g.Spread, (g, v) => g with { Spread = v },
            "The index for violet less the index for red."),
    ]);

    private static MaterialKey Source { get; } =
        MaterialKey.Of("source", SourceValues.Material, m => m.Source, (m, v) => m with { Source = v },
            "A folder, zip, height image or built-in material. Without it, the other keys change a model's own materials.");

    // What a layer of a blend has of its own.
    private static MaterialKey[] Surface { get; } =
    [
        .. OptionKeys.Relief,
        .. OptionKeys.Maps,
        OptionKeys.Baked,
        MaterialKey.Of("color-factor", Color, m => m.ColorFactor, (m, v) => m with { ColorFactor = v },
            "The colour, or what multiplies its map."),
        MaterialKey.Of("roughness-factor", Share, m => m.RoughnessFactor, (m, v) => m with { RoughnessFactor = v },
            "The roughness, or what multiplies its map."),
        MaterialKey.Of("metalness-factor", Share, m => m.MetalnessFactor, (m, v) => m with { MetalnessFactor = v },
            "The metalness, or what multiplies its map."),
        MaterialKey.Of("emission-factor", Color, m => m.EmissionFactor, (m, v) => m with { EmissionFactor = v },
            "The emitted light, or what multiplies its map."),
        MaterialKey.Of("normal-scale", Number("N", 0, 100), m => m.NormalScale, (m, v) => m with { NormalScale = v },
            "The strength of the normal map."),
    ];

    private static ObjectNode<MaterialEntry> BlendLayers { get; } = new(new MaterialEntry(),
    [
        Source with { Help = "A folder, zip, height image or built-in material." },
        .. Surface.Where(key => key.Name is not ("edges" or "filter")),
    ])
    { OrFirstValue = true, Required = ["source"] };

    private static ObjectNode<MaterialEntry> Materials { get; } = new(new MaterialEntry(),
    [
        Source,
        .. Surface,
        .. OptionKeys.Mapping,
        MaterialKey.Of("blend", new ArrayNode<MaterialEntry>(BlendLayers, Blend.MostLayers) { OrOne = true }, m => m.Blend.Layers,
            (m, v) => m with { Blend = m.Blend with { Layers = v } }, "Further layers, which meet this one by height."),
        .. OptionKeys.Weights,
        MaterialKey.Of("opacity-cutoff", Share, m => m.OpacityCutoff, (m, v) => m with { OpacityCutoff = v },
            "The surface is cut away where its opacity is below this."),
        MaterialKey.Of("double-sided", Switch, m => m.DoubleSided, (m, v) => m with { DoubleSided = v },
            "Whether back faces are drawn."),
        MaterialKey.Of("glass", Glasses, m => m.Glass, (m, v) => m with { Glass = v }, "Makes a closed mesh a solid of glass."),
    ])
    { OrFirstValue = true };

    private static ObjectNode<ObjectEntry> Objects { get; } = new(new ObjectEntry(),
    [
        ObjectKey.Of("name", Text, o => o.Name, (o, v) => o with { Name = v }, "For the reader."),
        .. OptionKeys.Mesh,
        ObjectKey.Of("size", Dimensions, o => o.Size, (o, v) => o with { Size = v },
            "Makes a built-in shape this large, with more tiles rather than stretched ones."),
        ObjectKey.Of("material", new MaterialName(), o => o.Material, (o, v) => o with { Material = v },
            "One of the scene's materials, or a built-in one. Without it, a model keeps its own."),
        .. Placement,
        ObjectKey.Of("copies", Count(1, MostObjects), o => o.Copies, (o, v) => o with { Copies = v },
            "Makes a row of this many."),
        ObjectKey.Of("step", Point, o => o.Step, (o, v) => o with { Step = v }, "From each copy to the next, in the world."),
        ObjectKey.Of("silhouettes", Switch, o => o.Silhouettes, (o, v) => o with { Silhouettes = v },
            "Overrides the render setting."),
        .. Moving(Placement, o => o.Motion, (o, v) => o with { Motion = v }),
    ])
    {
        Required = ["mesh"],
        Check = entry => entry switch
        {
            _ when entry.Size != Vector3.One && Sources.IsFile(entry.Mesh) => "'size' is for built-in shapes. Use 'scale'.",
            _ when entry.Copies > 1 && entry.Step == default => "the 'copies' all lie in one place. Add a 'step'.",
            _ => null,
        },
    };

    private static ObjectNode<CameraEntry> Cameras { get; } =
        new(new CameraEntry(),
            [.. OptionKeys.Camera, .. Moving(OptionKeys.Camera, c => c.Motion, (c, v) => c with { Motion = v })])
        {
            Check = c => c.Eye is Vector3 eye && eye == c.Target
                ? "'eye' and 'target' are the same point. Move one of them."
                : null,
        };

    private static ObjectNode<SkyEntry> Skies { get; } = new(new SkyEntry(),
    [
        Key<SkyEntry>.Of("source", new ArrayNode<string>(SourceValues.Sky, most: 6) { OrOne = true }, s => s.Sources,
            (s, v) => s with { Sources = v },
            OptionKeys.Sky.Help + " Six faces may be listed."),
        .. new[]
        {
            Key<Sky>.Of("intensity", Number("N", 0), s => s.Intensity, (s, v) => s with { Intensity = v },
                "Multiplies the sky's light."),
            Key<Sky>.Of("rotation", Number("DEGREES", -Huge), s => s.Rotation, (s, v) => s with { Rotation = v },
                "Degrees about +y."),
            Key<Sky>.Of("visible", Switch, s => s.Visible, (s, v) => s with { Visible = v },
                "If not, the sky only lights the scene."),
        }.Select(key => key.Within<SkyEntry>(entry => entry.Sky, (entry, sky) => entry with { Sky = sky })),
    ])
    { OrFirstValue = true };

    private static ObjectNode<Water> Waters { get; } = new(new Water(),
    [
        Key<Water>.Of("center", Point, w => w.Center, (w, v) => w with { Center = v }, "The middle of the surface."),
        Key<Water>.Of("size", Extent, w => w.Size, (w, v) => w with { Size = v }, "The extent along x and z."),
        Key<Water>.Of("tint", Color, w => w.Tint, (w, v) => w with { Tint = v },
            "The colour of white light after a metre under water."),
        Key<Water>.Of("ripples", Number("N", 0, 100), w => w.Ripples, (w, v) => w with { Ripples = v },
            "0 is a mirror, 1 a light breeze."),
    ]);

    private static Key<RenderSettings>[] Settings { get; } = [.. OptionKeys.Search, .. OptionKeys.Shading, .. OptionKeys.Picture];

    public static ObjectNode<SceneDocument> Document { get; } = new(new SceneDocument(),
    [
        DocumentKey.Of("$schema", Text, _ => null, (d, _) => d, "Where an editor finds this schema."),
        DocumentKey.Of("version", Count(1, SceneDocument.CurrentVersion), _ => SceneDocument.CurrentVersion, (d, _) => d,
            "The version of the format."),
        DocumentKey.Of("render", new ObjectNode<RenderSettings>(new(), Settings), d => d.Settings,
            (d, v) => d with { Settings = v }, "How the scene is drawn."),
        DocumentKey.Of("camera", Cameras, d => d.Camera, (d, v) => d with { Camera = v }, "The point of view."),
        .. OptionKeys.Sun,
        DocumentKey.Of("lights", new ArrayNode<LightEntry>(Lights, MostLights), d => d.Lights, (d, v) => d with { Lights = v },
            "By default, a low sun."),
        DocumentKey.Of("sky", Skies, d => d.Sky, (d, v) => d with { Sky = v }, "The background and the ambient light."),
        DocumentKey.Of("water", Waters, d => d.Water, (d, v) => d with { Water = v }, "A level rectangle of water."),
        OptionKeys.Time,
        DocumentKey.Of("duration", Positive("SECONDS"), d => d.Duration, (d, v) => d with { Duration = v },
            "The seconds that an animation of the scene covers. By default those of its longest motion."),
        .. OptionKeys.Film,
        DocumentKey.Of("materials", new DictionaryNode<MaterialEntry>(Materials), d => d.Materials,
            (d, v) => d with { Materials = v }, "Materials, under names that objects refer to."),
        DocumentKey.Of("objects", new ArrayNode<ObjectEntry>(Objects), d => d.Objects, (d, v) => d with { Objects = v },
            "What is drawn."),
    ])
    {
        Required = ["version", "objects"],
        Check = d => d.Objects.Sum(o => (long)o.Copies) > MostObjects
            ? $"with their copies, 'objects' are past the limit of {MostObjects}. Remove some."
            : null,
    };

    /// <summary>Corrects an unknown key, which may be an option that has its place in another section.</summary>
    public static string Advise(string key, IReadOnlyList<string> allowed)
    {
        if (Synonyms.GetValueOrDefault(key)?.FirstOrDefault(allowed.Contains) is string synonym)
        {
            return $"Did you mean '{synonym}'?";
        }

        return SectionOf(key) is string section ? $"It belongs in {section}." : Spelling.Advise(key, allowed);
    }

    private static string? SectionOf(string name)
    {
        bool IsAmong<T>(IEnumerable<Key<T>> keys) => keys.Any(key => key.Name == name);
        if (IsAmong(Settings))
        {
            return "'render'";
        }

        if (IsAmong(OptionKeys.Camera))
        {
            return "'camera'";
        }

        bool isOfMaterial = IsAmong(Surface) || IsAmong(OptionKeys.Mapping) || IsAmong(OptionKeys.Weights) || name == "blend";
        return isOfMaterial ? "an entry of 'materials'" : null;
    }

    private static Key<LightEntry>[] OfLight(params Key<Light>[] keys) =>
        [.. keys.Select(key => key.Within<LightEntry>(entry => entry.Light, (entry, light) => entry with { Light = light }))];

    /// <summary>The keys that animate an entry. A keyframe takes the entry's own keys, with their ranges.</summary>
    private static IEnumerable<Key<T>> Moving<T>(IEnumerable<Key<T>> keys, Func<T, Motion> get, Func<T, Motion, T> set)
    {
        var keyframe = new ObjectNode<Keyframe>(new Keyframe(0, ImmutableDictionary<string, object>.Empty),
        [
            Key<Keyframe>.Of("time", Number("SECONDS", 0), k => k.Time, (k, v) => k with { Time = v }, "In seconds."),
            .. keys.Select(key => new Key<Keyframe>(key.Name, key.Node, key.Help,
                k => k.Values.GetValueOrDefault(key.Name), (k, v) => k with { Values = k.Values.SetItem(key.Name, v) })),
        ])
        { Required = ["time"] };
        return new[]
        {
            Key<Motion>.Of("interpolation", Choice<Interpolation>(), m => m.Interpolation, (m, v) => m with { Interpolation = v },
                "How values move between keyframes."),
            Key<Motion>.Of("keyframes", new ArrayNode<Keyframe>(keyframe) { RisingBy = ("time", k => k.Time) },
                m => m.Keyframes, (m, v) => m with { Keyframes = v }, "In order of time. They repeat after the last."),
        }.Select(key => key.Within(get, set));
    }

    /// <summary>A reference to a material, checked where it stands so that the message has its line.</summary>
    private sealed class MaterialName : SchemaNode<string>
    {
        public override object Read(JsonText json, string? folder)
        {
            IEnumerable<string> defined = (json.Root["materials"]?.Members() ?? []).Select(member => member.Key!);
            string[] known = [.. defined, .. MaterialEntry.BuiltInNames];
            bool isPlainValue = json.Children.Count == 0;

            // The very same name wins over one that only reads alike.
            string? found =
                known.OrderBy(name => name != json.Text).FirstOrDefault(name => ReferencedFiles.ReadAlike(name, json.Text));
            if (isPlainValue && found is not null)
            {
                return found;
            }

            string given = isPlainValue ? $", not {Spelling.Quote(json.Text)}" : "";
            throw json.Error($"'{json.Path}' must name an entry of 'materials' or a built-in material{given}. "
                + Spelling.Advise(json.Text, known));
        }

        public override JsonNode Write(object value, string folder) => (string)value;

        public override JsonObject Schema() => Text.Schema();
    }
}
