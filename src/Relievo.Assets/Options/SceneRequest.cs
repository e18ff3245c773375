namespace Relievo.Assets;

/// <summary>An input and the options that are laid over it, as a user gave them.</summary>
/// <param name="Input">A path or a built-in's name; null if none was given.</param>
/// <param name="Options">The values of each <see cref="SceneOption"/> that was given, under its name.</param>
internal sealed record SceneRequest(string? Input, IReadOnlyDictionary<string, IReadOnlyList<string>> Options)
{
    public const string DefaultInput = "bricks";

    public bool Has(string option) => Options.ContainsKey(option);

    /// <summary>The material options alone, for work that draws no scene.</summary>
    public MaterialEntry Material() => ApplyTo(SceneDocument.OnPlane(new MaterialEntry())).Materials.Single().Value;

    /// <summary>The input with the options laid over it. No mesh or map is read yet.</summary>
    public SceneDocument Open()
    {
        MaterialEntry material = Material();
        if (Input is not null)
        {
            return ApplyTo(SceneFiles.Open(Input, namesHeight: material.Maps.Height is not null));
        }

        // Maps that are named without an input are a material of their own.
        string source = material.NamedMaps.Any() ? MaterialEntry.Plain : DefaultInput;
        return ApplyTo(SceneDocument.OnPlane(new MaterialEntry { Source = source }));
    }

    /// <summary>Reads all that the input and the options name.</summary>
    /// <param name="note">Is told what was decided for the user.</param>
    /// <param name="warn">Is told what is doubtful.</param>
    public LoadedScene Load(Action<string> note, Action<string> warn)
    {
        LoadedScene scene = new SceneLoader().Load(Open(), warn);
        if (Has("silhouettes") && scene.Settings.Silhouettes)
        {
            StackChecks.RequireSilhouettes(scene.Timeline);
        }

        if (Input is null && !Material().NamedMaps.Any())
        {
            note($"no input is named, so this is the built-in {DefaultInput}.");
        }

        foreach (string line in scene.Notes)
        {
            note(line);
        }

        return scene;
    }

    public SceneDocument ApplyTo(SceneDocument document)
    {
        foreach (SceneOption option in SceneOption.All.Where(option => Has(option.Name)).OrderBy(Stage))
        {
            document = option.Apply(document, Options[option.Name]);
        }

        return document;
    }

    private static int Stage(SceneOption option) => option.Name switch
    {
        // It must see whether the input has a material of its own, before another option gives it one.
        "mesh" => 0,

        // The other options then reach its layers.
        "blend" => 1,
        _ => 2,
    };
}
