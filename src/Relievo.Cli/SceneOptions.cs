using System.CommandLine;
using System.CommandLine.Parsing;
using Relievo.Assets;

namespace Relievo.Cli;

/// <summary>Adds INPUT and the scene's options to a command, and collects what was typed.</summary>
internal sealed class SceneOptions
{
    // A longer list of choices would widen help's first column, so it goes in the description.
    private const int LongestHint = 24;

    // Without a value, any on|off option means on. These two are usually typed so, and may stand before INPUT.
    private static readonly string[] Switches = ["grid", "turntable"];

    private readonly Dictionary<string, Option> _options = [];
    private readonly Argument<string?> _input = new("INPUT")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "A material folder or zip, a height image, a glTF or OBJ model, a scene file, or a built-in: "
            + $"{string.Join(", ", BuiltInMaterials.Names.Concat(SceneFiles.BuiltInNames))}. "
            + $"By default {SceneRequest.DefaultInput}.",
    };

    /// <summary>Those that apply to the command.</summary>
    public OptionGroups Groups { get; init; } = OptionGroups.StillScene;

    /// <summary>Names, such as <c>technique</c>, to leave out of those groups.</summary>
    public string[] Except { get; init; } = [];

    /// <summary>The command's own defaults, by name. They act as if they were typed.</summary>
    public Dictionary<string, string> Defaults { get; init; } = [];

    /// <summary>False for a command that has inputs of its own.</summary>
    public bool HasInput { get; init; } = true;

    /// <summary>The parser would take the <c>on</c> of <c>--grid on</c> for INPUT: its switches know true and false.</summary>
    public static string[] SpellSwitchValues(string[] words) => [.. words.Select((word, i) =>
    {
        bool followsSwitch = i > 0 && Switches.Any(name => words[i - 1] == "--" + name) && !Path.Exists(word);
        return (followsSwitch, word) switch
        {
            (true, "on") => "true",
            (true, "off") => "false",
            _ => word,
        };
    })];

    public void AddTo(Command command)
    {
        if (HasInput)
        {
            command.Arguments.Add(_input);
        }

        foreach (SceneOption setting in SceneOption.All.Where(each => Groups.HasFlag(each.Group) && !Except.Contains(each.Name)))
        {
            _options[setting.Name] = Create(setting);
            command.Options.Add(_options[setting.Name]);
        }
    }

    public SceneRequest Read(ParseResult parsed)
    {
        Dictionary<string, IReadOnlyList<string>> values = [];
        foreach ((string name, Option option) in _options)
        {
            if (parsed.GetResult(option) is OptionResult { Implicit: false } typed)
            {
                values[name] = [.. typed.Tokens.Select(token => token.Value).DefaultIfEmpty("on")];
            }
            else if (Defaults.TryGetValue(name, out string? usual))
            {
                values[name] = [usual];
            }
        }

        return new SceneRequest(HasInput ? parsed.GetValue(_input) : null, values);
    }

    private Option Create(SceneOption setting)
    {
        string flag = "--" + setting.Name;
        if (Switches.Contains(setting.Name))
        {
            return new Option<bool>(flag) { Description = setting.Help };
        }

        bool isLong = setting.Hint.Length > LongestHint;
        string choices = isLong ? $" One of {setting.Hint.Replace("|", ", ")}." : "";
        string? usual = Defaults.GetValueOrDefault(setting.Name) ?? setting.Default;
        return new Option<string[]>(flag)
        {
            Arity = setting.Hint == Values.Switch.Hint ? ArgumentArity.ZeroOrMore : ArgumentArity.OneOrMore,
            HelpName = isLong ? "NAME" : setting.Hint,
            Description = setting.Help + choices + (usual is null ? "" : $" By default {usual}."),
        };
    }
}
