namespace Relievo;

/// <summary>Takes the vector search's place where the runtime has no vector instructions. The hits are the same.</summary>
internal static class WideSearch
{
    public static void Trace(
        HeightField field, MaxPyramid pyramid, EdgeMode edges, ReadOnlySpan<ReliefRay> rays, Span<ReliefHit> hits)
    {
        for (int i = 0; i < rays.Length; i++)
        {
            hits[i] = PyramidSearch.Trace(rays.At(i), field, pyramid, edges, TexelFilter.Linear);
        }
    }
}
