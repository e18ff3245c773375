using System.Globalization;

namespace Relievo;

/// <summary>How many samples a layered technique takes from the top of the relief to its bottom.</summary>
public sealed record Layers
{
    /// <summary>The most layers that can be asked for, and the most that <see cref="PerTexel"/> takes.</summary>
    internal const int Limit = 16384;

    private Layers(int min, int max) => (Min, Max) = (min, max);

    /// <summary>One sample for each texel that the ray crosses.</summary>
    public static Layers PerTexel { get; } = new(0, 0);

    /// <summary>The count head-on; 0 for <see cref="PerTexel"/>.</summary>
    public int Min { get; }

    /// <summary>The count at a grazing angle; 0 for <see cref="PerTexel"/>.</summary>
    public int Max { get; }

    /// <summary><paramref name="min"/> head-on and <paramref name="max"/> at a grazing angle, mixed by the cosine.</summary>
    public static Layers Between(int min, int max) => IsValid(min, max)
        ? new Layers(min, max)
        : throw new ArgumentOutOfRangeException(nameof(max), $"Layer counts need 1 ≤ min ≤ max ≤ {Limit}.");

    /// <summary>The form that the command line and scene files use: <c>8-32</c>, <c>16</c> or <c>texel</c>.</summary>
    public override string ToString() => Max switch
    {
        0 => "texel",
        _ when Min == Max => $"{Min}",
        _ => $"{Min}-{Max}",
    };

    /// <summary>Reads what <see cref="ToString"/> writes; null for anything else.</summary>
    internal static Layers? Parse(string text)
    {
        string[] parts = Array.ConvertAll(text.Split('-'), part => part.Trim());
        if (parts is [string word] && word.Equals("texel", StringComparison.OrdinalIgnoreCase))
        {
            return PerTexel;
        }

        if (parts.Length > 2
            || !int.TryParse(parts[0], CultureInfo.InvariantCulture, out int min)
            || !int.TryParse(parts[^1], CultureInfo.InvariantCulture, out int max))
        {
            return null;
        }

        return IsValid(min, max) ? new Layers(min, max) : null;
    }

    private static bool IsValid(int min, int max) => min >= 1 && min <= max && max <= Limit;
}
