using System.Runtime.CompilerServices;

namespace Relievo;

/// <summary>The blocks of texels that lie in one sector of a cone, at about one distance from its apex.</summary>
internal sealed class ConeRing
{
    // Blocks of one size serve out to this many of their widths, and then double. So a block is at most a sixth of its
    // distance wide, which is what grouping can add to a slope.
    private const int Outer = 12;

    // Distances are rounded down to this many steps for each doubling.
    private const int RingsPerDoubling = 7;

    // A texel lifts the surface round it, so it counts this many texels outside a sector, where its weight is still over half.
    private const float Spread = 0.45f;

    private readonly Blocks _blocks;
    private readonly int[] _offsets;

    private ConeRing(Blocks blocks, int sector, float distance, int[] offsets) =>
        (_blocks, Sector, Distance, _offsets) = (blocks, sector, distance, offsets);

    public int Sector { get; }

    /// <summary>In texels. Whatever else of the ring is nearer belongs to a finer ring too.</summary>
    public float Distance { get; }

    public int BlockSize => 1 << _blocks.Level;

    /// <summary>A row's length in whole vectors.</summary>
    public static int Padded(int width) => (width + Vector<byte>.Count - 1) / Vector<byte>.Count * Vector<byte>.Count;

    /// <summary>All the rings round a texel, out to where they have covered the map in every direction.</summary>
    public static ConeRing[] Round(byte[] shares, int width, int height, EdgeMode edges)
    {
        List<ConeRing> rings = [];
        byte[] maxima = (byte[])shares.Clone();
        for (int level = 0; level == 0 || (Outer / 2) << level < 2 * Math.Max(width, height); level++)
        {
            if (level > 0)
            {
                DoubleWindow(maxima, width, height, 1 << (level - 1), edges);
            }

            var blocks = new Blocks(maxima, width, height, level, edges);
            rings.AddRange(Enumerable.Range(0, ConeMap.Sectors).SelectMany(sector => RingsOf(blocks, sector)));
        }

        return [.. rings];
    }

    /// <summary>For each texel of a row, the highest share in its ring.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadRow(int y, byte[] scratch, float[] highest)
    {
        int level = _blocks.Level, first = _blocks.IndexOf(0, y >> level), count = ((highest.Length - 1) >> level) + 1;
        for (int x = 0; x < count; x += Vector<byte>.Count)
        {
            Vector<byte> most = Vector<byte>.Zero;
            foreach (int offset in _offsets)
            {
                most = Vector.Max(most, new Vector<byte>(_blocks.Maxima, first + offset + x));
            }

            most.CopyTo(scratch, x);
        }

        for (int x = 0; x < highest.Length; x++)
        {
            highest[x] = scratch[x >> level];
        }
    }

    private static IEnumerable<ConeRing> RingsOf(Blocks blocks, int sector)
    {
        int size = 1 << blocks.Level;
        float inner = blocks.Level == 0 ? 1 : Outer / 2 * size;
        IEnumerable<int> span = Enumerable.Range(-Outer, 2 * Outer + 1);
        return from y in span
               from x in span
               let centres = new Vector2(x, y) * size
               let nearest = Vector2.Max(Vector2.Abs(centres) - new Vector2(size - 1), Vector2.Zero).Length()
               let farthest = (Vector2.Abs(centres) + new Vector2(size - 1)).Length()
               where nearest < Outer * size && farthest >= inner && Reaches(centres, size - 1, sector)
               group blocks.IndexOf(x, y) - blocks.IndexOf(0, 0)
               by MathF.Floor(RingsPerDoubling * MathF.Log2(MathF.Max(nearest, inner) / inner) + 1e-4f) into ring
               select new ConeRing(blocks, sector, inner * MathF.Pow(2, ring.Key / RingsPerDoubling), [.. ring]);
    }

    // Whether a square of offsets comes within Spread of both half-planes whose common part is the sector.
    private static bool Reaches(Vector2 centre, int radius, int sector)
    {
        return Within(sector - 0.25f) && Within(sector + 0.25f);

        bool Within(float thirdsOfTurn)
        {
            float angle = thirdsOfTurn * MathF.Tau / ConeMap.Sectors;
            var inward = new Vector2(MathF.Cos(angle), MathF.Sin(angle));
            return Vector2.Dot(centre, inward) + radius * (MathF.Abs(inward.X) + MathF.Abs(inward.Y)) > -Spread;
        }
    }

    // Each sample holds the maximum of the square that begins at it; this doubles that square's side.
    private static void DoubleWindow(byte[] maxima, int width, int height, int side, EdgeMode edges)
    {
        byte[] wide = new byte[maxima.Length];
        Parallel.For(0, height, y =>
        {
            ReadOnlySpan<byte> row = maxima.AsSpan(y * width, width);
            Span<byte> shifted = wide.AsSpan(y * width, width);
            int inside = Math.Max(width - side, 0);
            row[(width - inside)..].CopyTo(shifted);
            for (int x = inside; x < width; x++)
            {
                shifted[x] = row[HeightField.Address(x + side, width, edges)];
            }

            Rows.Raise(shifted, row);
        });
        Parallel.For(0, height, y =>
        {
            Span<byte> row = maxima.AsSpan(y * width, width);
            wide.AsSpan(y * width, width).CopyTo(row);
            Rows.Raise(row, wide.AsSpan(HeightField.Address(y + side, height, edges) * width, width));
        });
    }

    /// <summary>The highest share in each block of 2^Level texels, with a margin of blocks round the map.</summary>
    private sealed class Blocks
    {
        private readonly int _stride;

        public Blocks(byte[] windows, int width, int height, int level, EdgeMode edges)
        {
            Level = level;
            _stride = Padded(((Padded(width) - 1) >> level) + 1) + 2 * Outer;
            int rows = ((height - 1) >> level) + 1 + 2 * Outer;
            byte[] maxima = Maxima = new byte[_stride * rows];
            Parallel.For(0, rows, y =>
            {
                int row = HeightField.Address((y - Outer) << level, height, edges) * width;
                for (int x = 0; x < _stride; x++)
                {
                    maxima[y * _stride + x] = windows[row + HeightField.Address((x - Outer) << level, width, edges)];
                }
            });
        }

        public int Level { get; }

        public byte[] Maxima { get; }

        public int IndexOf(int x, int y) => (y + Outer) * _stride + x + Outer;
    }
}
