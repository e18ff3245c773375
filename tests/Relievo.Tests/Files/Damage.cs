namespace Relievo.Tests;

/// <summary>Seeded ways to spoil a binary file, and what must hold when it is then read.</summary>
internal static class Damage
{
    /// <summary>Cuts at every byte near the two ends, and at a hundred places between.</summary>
    public static IEnumerable<byte[]> Truncations(byte[] whole) => Enumerable.Range(0, whole.Length)
        .Where(length => length < 100 || length > whole.Length - 20 || length % (whole.Length / 100) == 0)
        .Select(length => whole[..length]);

    /// <summary>
    /// One to four changes each. Half fall near the start, where headers are, and many are the values of overflows.
    /// </summary>
    public static IEnumerable<byte[]> Mutations(byte[] whole, int count) => Enumerable.Range(0, count).Select(seed =>
    {
        var random = new Random(seed);
        byte[] bytes = [.. whole];
        for (int change = random.Next(4); change >= 0; change--)
        {
            int at = random.Next(Math.Min(bytes.Length, random.GetItems([40, 600, int.MaxValue, int.MaxValue], 1)[0]));
            int kind = random.Next(6);
            bytes.AsSpan(at, Math.Min(kind == 0 ? 4 : 1, bytes.Length - at)).Fill((byte)(kind switch
            {
                < 2 => random.GetItems([0, 0x7F, 0x80, 0xFF], 1)[0],
                < 4 => bytes[at] ^ 1 << random.Next(8),
                _ => random.Next(256),
            }));
        }

        return bytes;
    });

    /// <summary>
    /// True if the file was used, false if it was refused in one line that names it. Any other failure escapes.
    /// </summary>
    public static bool IsUsedOrRefused(string name, Action read)
    {
        try
        {
            read();
            return true;
        }
        catch (InputException refusal)
        {
            Assert.Contains(name, refusal.Message);
            return false;
        }
    }
}
