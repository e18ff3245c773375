using System.Globalization;
using System.Text.RegularExpressions;

namespace Relievo.Benchmarks;

internal enum OperandKind
{
    Constant,
    Scalar,
    Vector,
}

/// <summary>An instruction's source or destination: a constant's bits, or the first of its registers.</summary>
internal readonly partial record struct Operand(OperandKind Kind, uint Value, int Count = 1)
{
    private const uint SignBit = 1u << 31;

    /// <summary>The bits that the float modifier <c>|x|</c> clears.</summary>
    public uint Cleared { get; init; }

    /// <summary>The bits that the float modifier <c>-x</c> flips.</summary>
    public uint Flipped { get; init; }

    public int Register => (int)Value;

    public static Operand Parse(string text)
    {
        if (text.StartsWith("neg(", StringComparison.Ordinal) || text is ['-', 'v' or 's' or '|', ..])
        {
            return Parse(text[0] == '-' ? text[1..] : text[4..^1]) with { Flipped = SignBit };
        }

        if (text is ['|', .. string inner, '|'])
        {
            return Parse(inner) with { Cleared = SignBit };
        }

        if (RegisterRange().Match(text) is { Success: true, Groups: var parts })
        {
            int first = Integer(parts["first"].Value);
            int last = parts["last"].Success ? Integer(parts["last"].Value) : first;
            return new Operand(text[0] == 'v' ? OperandKind.Vector : OperandKind.Scalar, (uint)first, last - first + 1);
        }

        return text switch
        {
            "vcc_lo" or "vcc" => new Operand(OperandKind.Scalar, Wave.Vcc),
            "vcc_hi" => new Operand(OperandKind.Scalar, Wave.Vcc + 1),
            "exec_lo" or "exec" => new Operand(OperandKind.Scalar, Wave.Exec),
            "m0" => new Operand(OperandKind.Scalar, Wave.M0),
            "null" => new Operand(OperandKind.Scalar, Wave.Null),
            _ when text.Contains('.') =>
                new Operand(
                    OperandKind.Constant, BitConverter.SingleToUInt32Bits(float.Parse(text, CultureInfo.InvariantCulture))),
            _ => new Operand(OperandKind.Constant, (uint)Integer(text)),
        };
    }

    /// <summary>Every register of <c>v3</c>, <c>v[3:5]</c> or the scattered <c>[v3, v9]</c>.</summary>
    public static int[] Registers(string text) =>
        [.. (text[0] == '[' ? text[1..^1] : text).Split(", ").Select(Parse)
            .SelectMany(run => Enumerable.Range(run.Register, run.Count))];

    public static int Integer(string text) => text.StartsWith("0x", StringComparison.Ordinal)
        ? Convert.ToInt32(text, 16)
        : int.Parse(text, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^[sv](?:(?<first>\d+)|\[(?<first>\d+):(?<last>\d+)\])$")]
    private static partial Regex RegisterRange();
}
