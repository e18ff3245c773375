using System.CommandLine;
using System.Text.Json.Nodes;
using Relievo.Assets;

namespace Relievo.Cli;

/// <summary>The shared options that a command may take.</summary>
[Flags]
internal enum OptionGroups
{
    /// <summary>The optional INPUT argument.</summary>
    Input = 1,

    /// <summary>--height, --color and the other maps, --polarity, --green.</summary>
    Maps = 2,

    /// <summary>--depth, --level, --tiling, --offset, --edges.</summary>
    Relief = 4,

    /// <summary>--mesh, --animation, --time.</summary>
    Mesh = 8,

    /// <summary>--eye, --target, --fov, --ortho.</summary>
    Camera = 16,

    /// <summary>--sun, --sun-size, --sky, --shadows, --shading.</summary>
    Light = 32,

    /// <summary>--technique, --layers, --accel, --lod, --silhouettes and their kin.</summary>
    Search = 64,

    /// <summary>--size, --view, --samples, --exposure, --grid.</summary>
    Picture = 128,

    /// <summary>--frames, --fps, --turntable, which are not part of <see cref="All"/>.</summary>
    Film = 256,

    /// <summary>--mapping, --blend and their kin.</summary>
    Terrain = 512,

    Material = Maps | Relief,
    All = Input | Material | Terrain | Mesh | Camera | Light | Search | Picture,
}

/// <summary>Adds INPUT and the shared options to a command, and turns what was typed into a scene.</summary>
internal sealed class SceneOptions
{
    private const int LongestHint = 24;

    private readonly Command _command;
    private readonly OptionGroups _groups;
    private readonly string[] _except;
    private readonly Argument<string?>? _input;
    private readonly Option<string[]>? _blend;
    private readonly List<(Option Option, Func<SceneDocument, string, SceneDocument> Apply)> _options = [];
    private readonly Dictionary<Option, string> _defaults = [];

    /// <param name="command">Gains the options.</param>
    /// <param name="groups">Those that apply to it.</param>
    /// <param name="except">Names, such as <c>technique</c>, to leave out of those groups.</param>
    public SceneOptions(Command command, OptionGroups groups = OptionGroups.All, params string[] except)
    {
        (_command, _groups, _except) = (command, groups, except);
        if (groups.HasFlag(OptionGroups.Input))
        {
            command.Arguments.Add(_input = new Argument<string?>("INPUT")
            {
                Arity = ArgumentArity.ZeroOrOne,
                Description = "A material folder or zip, a height image, a glTF or OBJ model, a scene file, or a built-in: "
                    + $"{string.Join(", ", BuiltInMaterials.Names.Concat(SceneFiles.BuiltInNames))}. By default bricks.",
            });
        }

        Add(OptionGroups.Film, OptionKeys.Film, new(), Whole);
        Add(OptionGroups.Relief, OptionKeys.Relief, new(), WithEveryLayer);
        Add(OptionGroups.Terrain, OptionKeys.Mapping, new(), (document, _, change) => WithSuited(document, change, IsSolid));
        if (groups.HasFlag(OptionGroups.Terrain))
        {
            command.Options.Add(_blend = new Option<string[]>("--blend")
            {
                HelpName = "MATERIAL",
                Arity = ArgumentArity.OneOrMore,
                Description = $"A further layer, which meets the others by height. Give it up to {Blend.MostLayers} times.",
            });
        }

        Add(OptionGroups.Terrain, OptionKeys.Weights, new(),
            (document, _, change) => WithSuited(document, change, material => !material.Blend.Layers.IsEmpty));
        Add(OptionGroups.Mesh, OptionKeys.Mesh, new(), WithSubject);
        Add(OptionGroups.Mesh, [OptionKeys.Time], new(), Whole);
        Add(OptionGroups.Camera, OptionKeys.Camera, new(), (document, key, change) =>
            document with { Camera = change(document.Camera) with { Motion = document.Camera.Motion.Without(key) } });
        Add(OptionGroups.Light, [.. OptionKeys.Sun, OptionKeys.Sky], new(), Whole);
        Add(OptionGroups.Light, OptionKeys.Shading, new(), WithSettings);
        Add(OptionGroups.Search, OptionKeys.Search, new(), WithSettings);
        Add(OptionGroups.Search, [OptionKeys.Baked], new(), WithEveryLayer);
        Add(OptionGroups.Picture, OptionKeys.Picture, new(), WithSettings);
        Add(OptionGroups.Maps, OptionKeys.Maps, new(), (document, _, change) => document.WithMaterials(change));
    }

    /// <summary>Gives an option a default of the command's own, which acts as if it were typed.</summary>
    public SceneOptions Default(string name, string value)
    {
        Option option = _options.Find(entry => entry.Option.Name == name).Option;
        option.Description = $"{option.Description!.Split(" By default ")[0]} By default {value}.";
        _defaults[option] = value;
        return this;
    }

    /// <summary>INPUT as it was typed.</summary>
    public string? Input(ParseResult parsed) => _input is null ? null : parsed.GetValue(_input);

    /// <summary>Whether an option, such as <c>--size</c>, was typed.</summary>
    public bool Has(ParseResult parsed, string name) =>
        _options.Exists(entry => entry.Option.Name == name && Typed(parsed, entry.Option) is not null);

    /// <summary>The material options alone, for a command that draws no scene.</summary>
    public MaterialEntry Material(ParseResult parsed) =>
        Apply(parsed, SceneFiles.OnPlane(new MaterialEntry())).Materials.Single().Value;

    /// <summary>INPUT with the options laid over it. No mesh or map is read yet.</summary>
    public SceneDocument Document(ParseResult parsed) => Input(parsed) switch
    {
        string input => Apply(parsed, SceneFiles.Open(input, namesHeight: Material(parsed).Maps.Height is not null)),

        // Maps that are named without an INPUT are a material of their own.
        null => Apply(parsed,
            SceneFiles.OnPlane(new MaterialEntry { Source = Material(parsed).NamesMaps ? MaterialEntry.Plain : "bricks" })),
    };

    /// <summary>Reads all that the document names, and tells the user what was decided and what is doubtful.</summary>
    public LoadedScene Load(ParseResult parsed)
    {
        LoadedScene scene = new SceneLoader().Load(Document(parsed), Terminal.Warn);
        Material[] reliefs = [.. scene.Models.SelectMany(model => model.Parts)
            .Select(part => part.Material).Where(material => material.HasRelief)];
        if (Has(parsed, "--silhouettes") && scene.Settings.Silhouettes
            && reliefs is [_, ..] && reliefs.All(each => each.IsStacked))
        {
            throw new InputException("--silhouettes on cannot be combined with --mapping triplanar or --blend, "
                + "and there is no other relief here. Leave it out.");
        }

        scene.Notes.ToList().ForEach(Terminal.Note);
        return scene;
    }

    /// <summary>
    /// Lays the options over a document. --mesh goes first, to see whether INPUT brought a material of its own; then --blend, so
    /// that the rest reach its layers.
    /// </summary>
    public SceneDocument Apply(ParseResult parsed, SceneDocument document)
    {
        SceneDocument Lay(SceneDocument basis, bool mesh) => _options.Where(entry => entry.Option.Name == "--mesh" == mesh)
            .Aggregate(basis, (result, entry) => Typed(parsed, entry.Option) is string text ? entry.Apply(result, text) : result);
        return Lay(WithLayers(parsed, Lay(document, mesh: true)), mesh: false);
    }

    private SceneDocument WithLayers(ParseResult parsed, SceneDocument document)
    {
        string[] sources = _blend is null ? [] : parsed.GetValue(_blend) ?? [];
        if (sources.Length > Blend.MostLayers)
        {
            throw new InputException(
                $"--blend is given {sources.Length} times, and a material has at most {Blend.MostLayers} further layers.");
        }

        MaterialEntry[] layers =
            [.. sources.Select(source => new MaterialEntry { Source = (string)Sources.Material.Parse("--blend", source) })];
        return layers is [] ? document
            : WithSuited(document, material => material with { Blend = material.Blend with { Layers = [.. layers] } }, IsSolid);
    }

    private string? Typed(ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false } result
        ? result.Tokens is [.., var last] ? last.Value : "on"
        : _defaults.GetValueOrDefault(option);

    private static string Spelled(JsonNode value) =>
        value.ToString() switch { "true" => "on", "false" => "off", var text => text };

    private static SceneDocument Whole(SceneDocument document, string key, Func<SceneDocument, SceneDocument> change) =>
        change(document);

    private static bool IsSolid(MaterialEntry material) => material.Glass is null;

    private static SceneDocument WithEveryLayer(SceneDocument document, string key, Func<MaterialEntry, MaterialEntry> change) =>
        document.WithMaterials(material => change(material).WithLayers(change));

    /// <summary>Changes the materials that an option suits. If it suits none it changes all, so that loading says why.</summary>
    private static SceneDocument WithSuited(
        SceneDocument document, Func<MaterialEntry, MaterialEntry> change, Func<MaterialEntry, bool> suits)
    {
        bool Suits(ObjectEntry entry) => suits(document.MaterialOf(entry));
        return document.WithMaterials(change, document.Objects.Any(Suits) ? Suits : null);
    }

    private static SceneDocument WithSettings(SceneDocument document, string key, Func<RenderSettings, RenderSettings> change) =>
        document with
        {
            Settings = change(document.Settings),

            // The command line has the last word, over objects' own settings too.
            Objects = key != "silhouettes" ? document.Objects
                : [.. document.Objects.Select(entry => entry with { Silhouettes = null })],
        };

    private static SceneDocument WithSubject(SceneDocument document, string key, Func<ObjectEntry, ObjectEntry> change) =>
        document.Objects is not [ObjectEntry subject]
            ? throw new InputException(
                $"--{key} is for one object, and the scene has {document.Objects.Length}. Set '{key}' in its file.")
        : key == "mesh" && subject.Material is null && Sources.IsFile(subject.Mesh) && document.File is null
            ? throw new InputException(
                $"'{Sources.Shown(subject.Mesh)}' is a model, and --mesh names another. Give a material as INPUT.")
        : document with { Objects = [change(subject).Fitted()] };

    private void Add<T>(
        OptionGroups group, IEnumerable<Key<T>> keys, T blank, Func<SceneDocument, string, Func<T, T>, SceneDocument> within)
    {
        foreach (Key<T> key in keys.Where(key => _groups.HasFlag(group) && !_except.Contains(key.Name)))
        {
            var value = (IOptionValue)key.Node;
            bool isFlag = key.Name is "grid" or "turntable", isLong = value.Hint.Length > LongestHint;
            string hint = isLong ? "NAME" : value.Hint;
            Option option = isFlag ? new Option<bool>("--" + key.Name)
                : new Option<string[]>("--" + key.Name) { HelpName = hint, Arity = ArgumentArity.OneOrMore };
            JsonNode? usual = isFlag || key.Get(blank) is not object given ? null : key.Node.Write(given, "");
            option.Description = key.Help + (isLong ? $" One of {value.Hint.Replace("|", ", ")}." : "")
                + (usual is null ? "" : $" By default {Spelled(usual)}.");
            _command.Options.Add(option);
            _options.Add((option,
                (document, text) => within(document, key.Name, owner => key.Set(owner, value.Parse(option.Name, text)))));
        }
    }
}
