using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Relievo;

/// <summary>
/// Traces a batch in packets, with a ray in each vector lane. A lane takes the next ray as soon as its own has finished, so rays
/// need not be coherent. Several packets take turns, so that the processor works on one while another waits for memory.
/// </summary>
internal static unsafe class WideSearch
{
    private const int MaxPackets = 12;

    // A ray tests about three blocks for each cell that it solves.
    private const int SkipsPerSolve = 3;

    private const int CacheLineBytes = 64;

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Trace(
        HeightField field, MaxPyramid pyramid, EdgeMode edges, ReadOnlySpan<ReliefRay> rays, Span<ReliefHit> hits)
    {
        int lanes = Vector<float>.Count;
        int packetCount = Math.Min(MaxPackets, (rays.Length + lanes - 1) / lanes);

        // Vectors that straddle cache lines are slow to load and store, and the stack is not aligned for them.
        byte* unaligned = stackalloc byte[MaxPackets * sizeof(WideRay) + CacheLineBytes - 1];
        nint aligned = ((nint)unaligned + CacheLineBytes - 1) & -CacheLineBytes;
        var packets = new Span<WideRay>((void*)aligned, packetCount);
        packets.Clear();

        // For each packet, a bit for each lane that holds a ray.
        Span<uint> busyLanes = stackalloc uint[MaxPackets];
        busyLanes.Clear();

        Span<LaneRay> laneRays = stackalloc LaneRay[MaxPackets * lanes];
        var queue = new RayQueue(field, pyramid, edges, rays, hits);
        fixed (ushort* samples = field.Samples, maxima = pyramid.Maxima)
        {
            var maps = new WideMaps(field, pyramid, samples, maxima, edges == EdgeMode.Wrap);
            while (true)
            {
                uint anyBusy = 0;
                for (int i = 0; i < packets.Length; i++)
                {
                    busyLanes[i] = queue.Refill(ref packets[i], busyLanes[i], laneRays.Slice(i * lanes, lanes));
                    anyBusy |= busyLanes[i];
                }

                if (anyBusy == 0)
                {
                    Debug.Assert(queue.IsEmpty, "Lanes stay idle only when no ray is left.");
                    return;
                }

                Advance(packets, busyLanes, maps);
            }
        }
    }

    // The packets are the inner loop, so that consecutive steps do not wait for one another's reads.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Advance(Span<WideRay> packets, Span<uint> busyLanes, in WideMaps maps)
    {
        for (int skip = 0; skip < SkipsPerSolve; skip++)
        {
            for (int i = 0; i < packets.Length; i++)
            {
                if (busyLanes[i] != 0)
                {
                    packets[i].Skip(maps);
                }
            }
        }

        for (int i = 0; i < packets.Length; i++)
        {
            if (busyLanes[i] != 0)
            {
                packets[i].Solve(maps);
            }
        }
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ClippedInterval Load(
        ref WideRay packet, int lane, in ReliefRay ray, HeightField field, MaxPyramid pyramid, bool wraps)
    {
        var gridRay = new GridRay(ray, field, wraps);
        packet.Load(lane, gridRay, PyramidSearch.FirstLevel(gridRay, pyramid));
        return gridRay.Interval;
    }

    /// <summary>Which ray of the batch a lane holds, and what is needed to turn the lane's time into that ray's hit.</summary>
    private readonly record struct LaneRay(int Index, ClippedInterval Interval);

    /// <summary>Hands the batch's rays to lanes in order, and takes their hits back.</summary>
    private ref struct RayQueue(
        HeightField field, MaxPyramid pyramid, EdgeMode edges, ReadOnlySpan<ReliefRay> rays, Span<ReliefHit> hits)
    {
        private readonly ReadOnlySpan<ReliefRay> _rays = rays;
        private readonly Span<ReliefHit> _hits = hits;
        private int _next;

        public readonly bool IsEmpty => _next >= _rays.Length;

        /// <summary>Stores the hits of a packet's finished lanes, gives them new rays, and returns the lanes now busy.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public uint Refill(ref WideRay packet, uint wasBusy, scoped Span<LaneRay> laneRays)
        {
            uint idle = Lanes.Bits(Vector.Equals(packet.Span, Vector<float>.Zero));
            uint finished = idle & wasBusy;

            // Each round takes the lowest set bit, and then clears it.
            for (uint pending = IsEmpty ? finished : idle; pending != 0; pending &= pending - 1)
            {
                int lane = BitOperations.TrailingZeroCount(pending);
                uint laneBit = 1u << lane;
                ref LaneRay held = ref laneRays[lane];
                if ((finished & laneBit) != 0)
                {
                    _hits[held.Index] = held.Interval.Hit(_rays[held.Index], Lanes.At(ref packet.T, lane), edges);
                }

                SkipCertainMisses();
                if (!IsEmpty)
                {
                    held = new LaneRay(_next, Load(ref packet, lane, _rays[_next], field, pyramid, edges == EdgeMode.Wrap));
                    _next++;
                    idle ^= laneBit;
                }
            }

            uint allLanes = (1u << Vector<float>.Count) - 1;
            return allLanes & ~idle;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void SkipCertainMisses()
        {
            while (!IsEmpty && !GridRay.MayHit(_rays[_next], field))
            {
                _hits[_next] = default;
                _next++;
            }
        }
    }
}
