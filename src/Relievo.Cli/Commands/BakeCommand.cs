using System.CommandLine;
using Relievo.Assets;
using Relievo.Scenes;

namespace Relievo.Cli;

internal static class BakeCommand
{
    public static Command Create()
    {
        var command = new Command("bake", "Bake cones for the exact search, and normal and occlusion maps, from height maps.");
        var inputs = new Argument<string[]>("INPUT")
        {
            Arity = ArgumentArity.OneOrMore,
            Description =
                "Material folders, zips, height images, models, scenes, built-ins, or folders that hold many materials.",
        };
        var output = new Option<string>("--output", "-o")
        {
            Required = true,
            HelpName = "DIR",
            Description = "The folder to write to.",
        };
        var maps = new Option<string?>("--maps")
        {
            HelpName = "LIST",
            Description = $"Some of {string.Join(", ", Names.All<BakedMap>())}. "
                + $"By default {string.Join(',', BakedFiles.DefaultMaps.Select(Names.Of))}.",
        };
        var force = new Option<bool>("--force") { Description = "Bake what is up to date too." };
        command.Arguments.Add(inputs);
        Array.ForEach<Option>([output, maps, force], command.Options.Add);
        var options = new SceneOptions
        {
            HasInput = false,
            Groups = OptionGroups.Material,
            Except = ["level", "tiling", "offset", "roughness", "metalness", "occlusion", "opacity", "emission"],
        };
        options.AddTo(command);

        command.SetAction(parsed =>
        {
            // Read first, so that a bad option is reported once and not for every material.
            MaterialEntry typed = options.Read(parsed).Material();
            string[]? mapNames = parsed.GetValue(maps)?.Split(',', StringSplitOptions.TrimEntries);
            var bake = new BakeOptions
            {
                Maps = mapNames is null ? BakedFiles.DefaultMaps : [.. mapNames.Select(ParseMap)],
                Force = parsed.GetValue(force),
                Depth = typed.Depth,
                Edges = typed.Edges,
                Material = typed.Maps,
            };
            Baker.Bake(parsed.GetValue(inputs)!, parsed.GetValue(output)!, bake, new TerminalProgress());
        });
        return command;
    }

    private static BakedMap ParseMap(string word) => Names.Parse<BakedMap>(word)
        ?? throw new InputException($"--maps has no {Spelling.Quote(word)}. {Spelling.Advise(word, Names.All<BakedMap>())}");
}
