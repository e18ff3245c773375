using System.CommandLine;
using System.CommandLine.Parsing;

namespace Relievo.Cli;

/// <summary>Refuses a command line that cannot be run, naming the word that spoilt it.</summary>
internal static class Usage
{
    public static void Check(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string? fault = Misspelt(parsed, command) ?? MissingValue(parsed, command)
            ?? parsed.Errors.Select(error => error.Message).LastOrDefault();
        if (fault is not null)
        {
            throw new InputException($"{fault} See relievo {(command.Subcommands.Count > 0 ? "" : command.Name + " ")}--help.");
        }
    }

    // The parser takes an option that it does not know for an input, and blames whatever follows it.
    private static string? Misspelt(ParseResult parsed, Command command)
    {
        // Help is shown whatever else was typed.
        if (parsed.Action is HelpExamples)
        {
            return null;
        }

        if (command.Subcommands.Count > 0)
        {
            return parsed.UnmatchedTokens is [string word, ..] ? Explain("command", word, command.Subcommands) : null;
        }

        string? unknown = parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(input => input.Tokens.Select(token => token.Value))
            .Concat(parsed.UnmatchedTokens)
            .FirstOrDefault(word => word is ['-', '-', ..] && !Path.Exists(word));
        return unknown is null ? null : Explain("option", unknown, command.Options);
    }

    // The parser takes the next option for the missing value, and then complains that that option is missing.
    private static string? MissingValue(ParseResult parsed, Command command)
    {
        if (parsed.Errors.Count == 0)
        {
            return null;
        }

        HashSet<string> flags = [.. command.Options.SelectMany(option => option.Aliases.Append(option.Name))];
        Option? bare = parsed.CommandResult.Children.OfType<OptionResult>()
            .Where(typed => !typed.Implicit && typed.Option.Arity.MinimumNumberOfValues > 0 && typed.IdentifierToken is not null)
            .FirstOrDefault(typed => typed.Tokens.Count == 0 || typed.Tokens.Any(token => flags.Contains(token.Value)))?.Option;
        return bare is null ? null : $"{bare.Name} needs a value: {bare.Name} {bare.HelpName}.";
    }

    private static string Explain(string kind, string word, IEnumerable<Symbol> known) =>
        $"unknown {kind} {Spelling.Quote(word)}."
        + (Spelling.Nearest(word, known.Select(symbol => symbol.Name)) is string nearest ? $" Did you mean {nearest}?" : "");
}
