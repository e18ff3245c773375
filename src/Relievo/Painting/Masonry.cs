using System.Runtime.CompilerServices;
using static Relievo.Shaping;

namespace Relievo;

/// <summary>
/// Courses of blocks in running bond over a repeating tile, each a little out of true and chipped along its edges.
/// </summary>
internal sealed class Masonry
{
    private const int ChipsPerBlock = 12;

    private readonly int _columns, _rows;
    private readonly float[] _courseShifts;
    private readonly Block[] _blocks;

    /// <summary>
    /// Lays the blocks with joints <paramref name="joint"/> wide and chips up to <paramref name="chipSize"/> in radius.
    /// </summary>
    public Masonry(int columns, int rows, float joint, float chipSize, int seed)
    {
        (_columns, _rows) = (columns, rows);
        _courseShifts =
            [.. Enumerable.Range(0, rows).Select(row => row % 2 * 0.5f + 0.1f + 0.14f * Noise.Random(row, -1, seed).X)];
        _blocks = new Block[columns * rows];
        for (int i = 0; i < _blocks.Length; i++)
        {
            Vector4 fit = Noise.Random(i, 0, seed);
            Vector2 halfSize =
                new Vector2(0.5f / columns, 0.5f / rows) - joint * new Vector2(0.4f + 0.3f * fit.X, 0.42f + 0.2f * fit.Y);
            var chips = new Vector4[ChipsPerBlock];
            for (int chip = 0; chip < chips.Length; chip++)
            {
                // The first four take the corners, which suffer most.
                Vector4 random = Noise.Random(i, chip + 3, seed);
                var place = new Vector2(chip < 4 ? (chip & 2) - 1 : 2 * random.X - 1, (chip & 1) * 2 - 1);
                float radius = chipSize * (0.15f + 0.85f * random.Y * random.Y * random.Y) * (chip < 4 ? 1 : 0.7f);
                chips[chip] = new Vector4(place * halfSize, radius, 0.35f + 0.5f * random.Z);
            }

            float turn = (fit.Z - 0.5f) * joint * 0.22f / halfSize.X;
            _blocks[i] = new Block(halfSize, turn, Noise.Random(i, 1, seed), Noise.Random(i, 2, seed), chips);
        }
    }

    /// <summary>The block that owns a point, and the point measured from that block's middle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Block Block, Vector2 Local) At(Vector2 uv)
    {
        float y = Fraction(uv.Y) * _rows;
        int row = Math.Min((int)y, _rows - 1);
        float x = Fraction(uv.X + _courseShifts[row] / _columns) * _columns;
        int column = Math.Min((int)x, _columns - 1);
        Block block = _blocks[row * _columns + column];
        var local = new Vector2((x - column - 0.5f) / _columns, (y - row - 0.5f) / _rows);
        return (block, local + block.Turn * new Vector2(-local.Y, local.X));
    }

    /// <summary>One block: random numbers for its shape and its look, and chips as (x, y, radius, slope).</summary>
    public sealed record Block(Vector2 HalfSize, float Turn, Vector4 Shape, Vector4 Look, Vector4[] Chips)
    {
        /// <summary>How deep the chips cut at a point: each is a shallow cone, wider along the edge than across it.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public float ChipDepth(Vector2 local)
        {
            float depth = 0;
            foreach (Vector4 chip in Chips)
            {
                float distance = new Vector2((local.X - chip.X) * 0.7f, local.Y - chip.Y).Length();
                depth = float.MaxNative(depth, (chip.Z - distance) * chip.W);
            }

            return depth;
        }
    }
}
