using System.Runtime.CompilerServices;
using static Relievo.Shaping;

namespace Relievo;

/// <summary>
/// Stones of mixed sizes packed over a repeating tile: the cells of a power diagram of discs that were pushed apart.
/// </summary>
internal sealed class StoneBed
{
    private const int Grid = 16;

    private readonly Stone[][] _candidates = new Stone[Grid * Grid][];

    public StoneBed(int count, int seed)
    {
        Vector3[] discs = Pack(count, seed);
        Stone[] stones = [.. discs.Select((disc, i) =>
            new Stone(
                Middle(disc), disc.Z, Walls(disc, discs), Noise.Random(i, 1, seed), Noise.Random(i, 2, seed), Facets(i, seed)))];
        for (int cell = 0; cell < _candidates.Length; cell++)
        {
            Vector2 middle = new Vector2(cell % Grid + 0.5f, cell / Grid + 0.5f) / Grid;
            _candidates[cell] =
                Array.FindAll(stones, stone => Wrapped(middle - stone.Center).Length() < 1.6f * stone.Radius + 1f / Grid);
        }
    }

    /// <summary>The stone that owns a point, and the point measured from that stone's middle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Stone Stone, Vector2 Local) At(Vector2 uv)
    {
        Stone[] near = _candidates[((int)(uv.Y * Grid + Grid) & (Grid - 1)) * Grid + ((int)(uv.X * Grid + Grid) & (Grid - 1))];
        (Stone owner, float least) = (near[0], float.MaxValue);
        foreach (Stone stone in near)
        {
            float power = Wrapped(uv - stone.Center).LengthSquared() - stone.Radius * stone.Radius;
            (owner, least) = power < least ? (stone, power) : (owner, least);
        }

        return (owner, Wrapped(uv - owner.Center));
    }

    /// <summary>Discs (x, y, radius) whose areas add up to the tile's, nudged until they overlap evenly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector3[] Pack(int count, int seed)
    {
        var discs = new Vector3[count];
        float area = 0;
        for (int i = 0; i < count; i++)
        {
            Vector4 random = Noise.Random(i, 0, seed);
            discs[i] = new Vector3(random.X, random.Y, i % 4 == 0 ? 0.42f + 0.25f * random.Z : 0.8f + 0.5f * random.Z);
            area += MathF.PI * discs[i].Z * discs[i].Z;
        }

        foreach (ref Vector3 disc in discs.AsSpan())
        {
            disc.Z /= MathF.Sqrt(area);
        }

        for (int round = 0; round < 60; round++)
        {
            foreach (ref Vector3 disc in discs.AsSpan())
            {
                foreach (Vector3 other in discs)
                {
                    Vector2 apart = Wrapped(Middle(disc) - Middle(other));
                    float distance = apart.Length(), overlap = disc.Z + other.Z - distance;
                    disc += overlap > 0 && distance > 0 ? new Vector3(apart * (0.4f * overlap / distance), 0) : default;
                }
            }
        }

        return discs;
    }

    /// <summary>The lines (normal, distance) on which a disc's power equals each neighbour's.</summary>
    private static Vector3[] Walls(Vector3 disc, Vector3[] discs) =>
    [
        .. from other in discs
           let toward = Wrapped(Middle(other) - Middle(disc))
           let distance = toward.Length()
           where distance > 0
           let reach = (distance * distance + disc.Z * disc.Z - other.Z * other.Z) / (2 * distance)
           where reach < 1.6f * disc.Z
           select new Vector3(toward / distance, reach),
    ];

    /// <summary>Planes (slope, height above the middle) that were split off a stone's crown.</summary>
    private static Vector3[] Facets(int stone, int seed) =>
    [
        .. from facet in Enumerable.Range(0, 5)
           let random = Noise.Random(stone, facet + 3, seed)
           let turn = float.SinCosPi((facet + random.X) * 0.4f)
           let slope = 0.1f + 0.45f * random.Y
           select new Vector3(slope * turn.CosPi, slope * turn.SinPi, slope * (0.2f + 0.45f * random.Z)),
    ];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector2 Middle(Vector3 disc) => new(disc.X, disc.Y);

    /// <summary>One stone, with random numbers for its shape and its look.</summary>
    public sealed record Stone(Vector2 Center, float Radius, Vector3[] Walls, Vector4 Shape, Vector4 Look, Vector3[] Facets)
    {
        /// <summary>How far a point is inside the cell. The soft minimum rounds its corners and leaves no crease.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public float Inside(Vector2 local)
        {
            float rounding = Radius * (0.09f + 0.08f * Shape.W), sum = 0;
            foreach (Vector3 wall in Walls)
            {
                sum += MathF.Exp((Vector2.Dot(local, Middle(wall)) - wall.Z) / rounding);
            }

            return -rounding * MathF.Log(sum);
        }

        /// <summary>The height of the faceted crown, at most 0.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public float Crown(Vector2 local)
        {
            float height = 0;
            foreach (Vector3 facet in Facets)
            {
                height = SmoothMin(height, facet.Z * Radius - Vector2.Dot(local, Middle(facet)), 0.0025f);
            }

            return height;
        }
    }
}
