using System.Runtime.CompilerServices;

namespace Relievo;

/// <summary>
/// Traces a batch with a ray in each vector lane. A lane takes the next ray as soon as its own has finished, so rays need not be
/// alike, and several vectors take turns, so that the processor works on one while another waits for memory.
/// </summary>
internal static unsafe class WideSearch
{
    private const int Packets = 12;

    // A ray tests about three blocks for each cell that it solves.
    private const int SkipsPerSolve = 3;

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Trace(
        HeightField field, MaxPyramid pyramid, EdgeMode edges, ReadOnlySpan<ReliefRay> rays, Span<ReliefHit> hits)
    {
        int lanes = Vector<float>.Count, count = Math.Min(Packets, (rays.Length + lanes - 1) / lanes), next = 0;

        // Vectors that straddle cache lines are slow to load and store, and the stack is not aligned for them.
        byte* space = stackalloc byte[Packets * sizeof(WideRay) + 63];
        var packets = new Span<WideRay>((void*)((nint)space + 63 & ~63), count);
        Span<(int Ray, RayPart Part)> owners = stackalloc (int, RayPart)[Packets * lanes];
        Span<uint> busy = stackalloc uint[Packets];
        packets.Clear();
        busy.Clear();

        fixed (ushort* samples = field.Samples, maxima = pyramid.Maxima)
        {
            var maps = new WideMaps(field, pyramid, samples, maxima, edges == EdgeMode.Wrap);
            for (uint anyBusy = 1; anyBusy != 0;)
            {
                anyBusy = 0;
                for (int i = 0; i < count; i++)
                {
                    ref WideRay packet = ref packets[i];
                    uint idle = Lanes.Bits(Vector.Equals(packet.Span, Vector<float>.Zero));
                    for (uint left = next < rays.Length ? idle : idle & busy[i]; left != 0; left &= left - 1)
                    {
                        int lane = BitOperations.TrailingZeroCount(left);
                        ref (int Ray, RayPart Part) owner = ref owners[i * lanes + lane];
                        if ((busy[i] >> lane & 1) != 0)
                        {
                            hits[owner.Ray] = owner.Part.Hit(rays[owner.Ray], Lanes.At(ref packet.T, lane), edges);
                        }

                        while (next < rays.Length && !GridRay.MayHit(rays[next], field))
                        {
                            hits[next++] = default;
                        }

                        if (next < rays.Length)
                        {
                            owner = (next, Load(ref packet, lane, rays[next++], field, pyramid, maps.Wraps));
                            idle ^= 1u << lane;
                        }
                    }

                    anyBusy |= busy[i] = ~idle & ((1u << lanes) - 1);
                }

                for (int step = 0; step <= SkipsPerSolve; step++)
                {
                    for (int i = 0; i < count; i++)
                    {
                        if (busy[i] != 0 && step < SkipsPerSolve)
                        {
                            packets[i].Skip(maps);
                        }
                        else if (busy[i] != 0)
                        {
                            packets[i].Solve(maps);
                        }
                    }
                }
            }
        }
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static RayPart Load(ref WideRay packet, int lane, in ReliefRay ray, HeightField field, MaxPyramid pyramid, bool wraps)
    {
        var gridRay = new GridRay(ray, field, wraps);
        packet.Load(lane, gridRay, PyramidSearch.FirstLevel(gridRay, pyramid));
        return gridRay.Part;
    }
}
