using System.CommandLine;
using System.CommandLine.Parsing;

namespace Relievo.Cli;

/// <summary>Refuses a command line that cannot be run, naming the word that spoilt it.</summary>
internal static class Usage
{
    public static void Check(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        if ((Misspelt(parsed, command) ?? parsed.Errors.Select(error => error.Message).LastOrDefault()) is string fault)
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

    private static string Explain(string kind, string word, IEnumerable<Symbol> known) =>
        $"unknown {kind} {Spelling.Quote(word)}."
        + (Spelling.Nearest(word, known.Select(symbol => symbol.Name)) is string nearest ? $" Did you mean {nearest}?" : "");
}
