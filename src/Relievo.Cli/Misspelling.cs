using System.CommandLine;
using System.CommandLine.Parsing;
using Relievo.Assets;

namespace Relievo.Cli;

/// <summary>
/// Finds the word that spoilt a command line. The parser blames whatever follows an option that it does not know.
/// </summary>
internal static class Misspelling
{
    public static string? Of(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        if (command.Subcommands.Count > 0)
        {
            return parsed.UnmatchedTokens is [string word, ..] ? Explain("command", word, command.Subcommands) : null;
        }

        Token? unknown = parsed.Tokens.FirstOrDefault(token => token is { Type: TokenType.Argument, Value: ['-', '-', ..] });
        return unknown is null ? null : Explain("option", unknown.Value, command.Options);
    }

    private static string Explain(string kind, string word, IEnumerable<Symbol> known) =>
        $"unknown {kind} {Spelling.Quote(word)}."
        + (Spelling.Nearest(word, known.Select(symbol => symbol.Name)) is string nearest ? $" Did you mean {nearest}?" : "");
}
