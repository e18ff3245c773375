using System.Text.RegularExpressions;

namespace Relievo.Benchmarks;

/// <summary>One line of disassembly, such as <c>v_mul_f32_e64 v1, -v2, 0.5 clamp div:2</c>, taken apart.</summary>
/// <param name="Name">The mnemonic, without the suffix that names its encoding.</param>
/// <param name="Operands">In the order written, destination first.</param>
/// <param name="Modifiers">By name. A flag has an empty value.</param>
internal sealed partial record Instruction(string Name, string[] Operands, IReadOnlyDictionary<string, string> Modifiers)
{
    public Operand this[int position] => Operand.Parse(Operands[position]);

    public static Instruction Parse(string line)
    {
        string[] words = [.. Word().Matches(line).Select(match => match.Value)];
        ILookup<bool, string> isModifier = words.Skip(1).ToLookup(Modifier().IsMatch);
        return new Instruction(
            Encoding().Replace(words[0], ""),
            [.. isModifier[false]],
            isModifier[true].Select(word => word.Split(':'))
                .ToDictionary(pair => pair[0], pair => pair.ElementAtOrDefault(1) ?? ""));
    }

    public bool Is(string prefix) => Name.StartsWith(prefix, StringComparison.Ordinal);

    // Spaces and commas part words, except between brackets.
    [GeneratedRegex(@"(?:\[[^\]]*\]|[^\s,])+")]
    private static partial Regex Word();

    [GeneratedRegex(@"^(\w+:|(clamp|unorm|done|vm|glc|dlc)$)")]
    private static partial Regex Modifier();

    [GeneratedRegex("_(e32|e64|dpp|sdwa)$")]
    private static partial Regex Encoding();
}
