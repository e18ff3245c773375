using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Relievo;

/// <summary>The blocks of texels that lie in one sector of a cone, at about one distance from its apex.</summary>
/// <remarks>
/// A ring is a list of offsets from the apex's block, so one ring serves every apex. Its highest block over its distance bounds
/// the slope to any of its texels. Each level of blocks covers one doubling of the distance:
/// <code>
///   apex ●││││││││││││ │ │ │ │ │ │   │   │   │   │   │   │
///   distance         12          24                      48 texels
///   block      1           2                 4              texels wide
/// </code>
/// </remarks>
internal sealed class ConeRing
{
    // Blocks of one size serve out to this many of their widths, and the next size takes over at half as many of its own.
    // So a block is at most a sixth of its distance wide, which bounds what grouping can add to a slope.
    private const int OuterRadius = 12;

    // Distances are rounded down to this many steps for each doubling, which overstates a slope by up to 2^(1/7), or 10%.
    private const int RingsPerDoubling = 7;

    // A texel lifts the surface round it. It counts for a sector that passes within this many texels, where its bilinear weight
    // is still over half.
    private const float SectorMargin = 0.45f;

    // Keeps a distance that lies exactly on a step from being rounded into the ring before it.
    private const float StepTolerance = 1e-4f;

    private readonly Blocks _blocks;
    private readonly int[] _offsets;

    private ConeRing(Blocks blocks, int sector, float distance, int[] offsets)
    {
        _blocks = blocks;
        _offsets = offsets;
        Sector = sector;
        Distance = distance;
    }

    public int Sector { get; }

    /// <summary>From the apex, in texels. Any texel of the ring that is nearer is also in a ring of smaller blocks.</summary>
    public float Distance { get; }

    public int BlockSize => 1 << _blocks.Level;

    /// <summary>A row's length, rounded up to whole vectors.</summary>
    public static int Padded(int width) => (width + Vector<byte>.Count - 1) / Vector<byte>.Count * Vector<byte>.Count;

    /// <summary>All the rings round a texel, out to where they have covered the map in every direction.</summary>
    public static ConeRing[] BuildAll(PixelImage<byte> heights, EdgeMode edges)
    {
        int width = heights.Width;
        int height = heights.Height;
        List<ConeRing> rings = [];
        byte[] windows = (byte[])heights.Samples.Clone();
        for (int level = 0; InnerDistance(level) < 2 * Math.Max(width, height); level++)
        {
            if (level > 0)
            {
                DoubleWindows(windows, width, height, 1 << (level - 1), edges);
            }

            var blocks = new Blocks(windows, width, height, level, edges);
            for (int sector = 0; sector < ConeMap.Sectors; sector++)
            {
                rings.AddRange(RingsOf(blocks, sector));
            }
        }

        return [.. rings];
    }

    /// <summary>For each texel of a row, the greatest height in its ring.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadRow(int y, byte[] scratch, float[] highest)
    {
        Debug.Assert(highest.Length == Padded(highest.Length), "The loop has no scalar remainder.");
        int level = _blocks.Level;
        int firstBlock = _blocks.IndexOf(0, y >> level);
        int blockCount = ((highest.Length - 1) >> level) + 1;
        for (int x = 0; x < blockCount; x += Vector<byte>.Count)
        {
            Vector<byte> maximum = Vector<byte>.Zero;
            foreach (int offset in _offsets)
            {
                maximum = Vector.Max(maximum, new Vector<byte>(_blocks.Maxima, firstBlock + offset + x));
            }

            maximum.CopyTo(scratch, x);
        }

        for (int x = 0; x < highest.Length; x++)
        {
            highest[x] = scratch[x >> level];
        }
    }

    // The distance, in texels, at which a level's blocks take over.
    private static int InnerDistance(int level) => level == 0 ? 1 : (OuterRadius / 2) << level;

    private static IEnumerable<ConeRing> RingsOf(Blocks blocks, int sector)
    {
        int size = 1 << blocks.Level;
        float inner = InnerDistance(blocks.Level);
        List<(float Step, int Offset)> members = [];
        for (int y = -OuterRadius; y <= OuterRadius; y++)
        {
            for (int x = -OuterRadius; x <= OuterRadius; x++)
            {
                // The apex may be anywhere in its block, and a texel anywhere in this one. So the vector between them lies in a
                // square of this centre and radius.
                Vector2 centre = new Vector2(x, y) * size;
                int radius = size - 1;
                float nearest = Vector2.Max(Vector2.Abs(centre) - new Vector2(radius), Vector2.Zero).Length();
                float farthest = (Vector2.Abs(centre) + new Vector2(radius)).Length();
                if (nearest < OuterRadius * size && farthest >= inner && TouchesSector(centre, radius, sector))
                {
                    float doublings = MathF.Log2(MathF.Max(nearest, inner) / inner);
                    float step = MathF.Floor(RingsPerDoubling * doublings + StepTolerance);
                    members.Add((step, blocks.IndexOf(x, y) - blocks.IndexOf(0, 0)));
                }
            }
        }

        return members.GroupBy(member => member.Step, member => member.Offset)
            .Select(ring => new ConeRing(blocks, sector, inner * MathF.Pow(2, ring.Key / RingsPerDoubling), [.. ring]));
    }

    // A sector of 120° is the intersection of two half-planes, whose inward normals lie 30° to each side of its middle. That is a
    // quarter of a sector.
    private static bool TouchesSector(Vector2 centre, int radius, int sector)
    {
        return TouchesHalfPlane(sector - 0.25f) && TouchesHalfPlane(sector + 0.25f);

        bool TouchesHalfPlane(float normalInSectors)
        {
            float angle = normalInSectors * MathF.Tau / ConeMap.Sectors;
            var inward = new Vector2(MathF.Cos(angle), MathF.Sin(angle));
            float deepestCorner = Vector2.Dot(centre, inward) + radius * (MathF.Abs(inward.X) + MathF.Abs(inward.Y));
            return deepestCorner > -SectorMargin;
        }
    }

    // Each sample holds the maximum of the square window that begins at it. This doubles the side: across, and then down.
    private static void DoubleWindows(byte[] windows, int width, int height, int side, EdgeMode edges)
    {
        byte[] wide = new byte[windows.Length];
        Parallel.For(0, height, y =>
        {
            ReadOnlySpan<byte> row = windows.AsSpan(y * width, width);
            Span<byte> shifted = wide.AsSpan(y * width, width);
            int inside = Math.Max(width - side, 0);
            row[(width - inside)..].CopyTo(shifted);
            for (int x = inside; x < width; x++)
            {
                shifted[x] = row[HeightField.Address(x + side, width, edges)];
            }

            Rows.Max(shifted, row);
        });
        Parallel.For(0, height, y =>
        {
            Span<byte> row = windows.AsSpan(y * width, width);
            wide.AsSpan(y * width, width).CopyTo(row);
            Rows.Max(row, wide.AsSpan(HeightField.Address(y + side, height, edges) * width, width));
        });
    }

    /// <summary>The greatest height in each block of 2^Level texels, with a margin of OuterRadius blocks round the map.</summary>
    private sealed class Blocks
    {
        private readonly int _stride;

        public Blocks(byte[] windows, int width, int height, int level, EdgeMode edges)
        {
            Level = level;
            _stride = Padded(((Padded(width) - 1) >> level) + 1) + 2 * OuterRadius;
            int rows = ((height - 1) >> level) + 1 + 2 * OuterRadius;
            var maxima = new byte[_stride * rows];
            Parallel.For(0, rows, y =>
            {
                int row = HeightField.Address((y - OuterRadius) << level, height, edges) * width;
                for (int x = 0; x < _stride; x++)
                {
                    maxima[y * _stride + x] = windows[row + HeightField.Address((x - OuterRadius) << level, width, edges)];
                }
            });
            Maxima = maxima;
        }

        public int Level { get; }

        public byte[] Maxima { get; }

        public int IndexOf(int x, int y) => (y + OuterRadius) * _stride + x + OuterRadius;
    }
}
