using System.Runtime.CompilerServices;
using CopiesBySize = System.Collections.Generic.Dictionary<(int Width, int Height), (int Version, Relievo.HeightField Field)>;

namespace Relievo;

/// <summary>Caches height fields at other sizes, so that materials which share a field also share what is baked for it.</summary>
internal static class ResampledFields
{
    private static readonly ConditionalWeakTable<HeightField, CopiesBySize> Cache = [];

    /// <summary>The field, sampled bilinearly at a size. It is the same instance until the field is updated.</summary>
    public static HeightField Get(HeightField field, int width, int height)
    {
        if (field.Width == width && field.Height == height)
        {
            return field;
        }

        CopiesBySize copies = Cache.GetValue(field, _ => []);
        lock (copies)
        {
            if (!copies.TryGetValue((width, height), out (int Version, HeightField Field) copy) || copy.Version != field.Version)
            {
                copy = (field.Version, HeightField.FromFunction(width, height, uv => field.Sample(uv)));
                copies[(width, height)] = copy;
            }

            return copy.Field;
        }
    }
}
