using System.Runtime.CompilerServices;

namespace Relievo;

/// <summary>The geometry of six square faces in OpenGL's order and orientation. Face coordinates run from −1 to 1.</summary>
internal static class CubeMap
{
    /// <summary>The direction, not normalised, through a point of a face.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3 Direction(int face, float s, float t) => face switch
    {
        0 => new Vector3(1, -t, -s),
        1 => new Vector3(-1, -t, s),
        2 => new Vector3(s, 1, t),
        3 => new Vector3(s, -1, -t),
        4 => new Vector3(s, -t, 1),
        _ => new Vector3(-s, -t, -1),
    };

    /// <summary>The inverse of <see cref="Direction"/>.</summary>
    public static (int Face, float S, float T) Locate(Vector3 direction)
    {
        Vector3 size = Vector3.Abs(direction);
        int axis = Axes.Largest(size);
        int face = 2 * axis + (direction.GetElement(axis) < 0 ? 1 : 0);
        Vector3 onFace = direction / size.GetElement(axis);
        Vector3 middle = Direction(face, 0, 0);
        Vector3 alongS = Direction(face, 1, 0) - middle;
        Vector3 alongT = Direction(face, 0, 1) - middle;
        return (face, Vector3.Dot(onFace, alongS), Vector3.Dot(onFace, alongT));
    }

    /// <summary>The face coordinate of the middle of a column or row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Coordinate(int index, int size) => (2f * index + 1) / size - 1;

    /// <summary>Makes six RGB faces from a function of the unit direction, in parallel.</summary>
    public static PixelImage<float>[] FromFunction(int size, Func<Vector3, Vector3> radianceAt)
    {
        PixelImage<float>[] faces = [.. Enumerable.Range(0, 6).Select(_ => new PixelImage<float>(size, size, 3))];
        Parallel.For(0, 6 * size, row =>
        {
            (int face, int y) = Math.DivRem(row, size);
            for (int x = 0; x < size; x++)
            {
                var direction = Vector3.Normalize(Direction(face, Coordinate(x, size), Coordinate(y, size)));
                radianceAt(direction).CopyTo(faces[face][x, y]);
            }
        });
        return faces;
    }

    /// <summary>
    /// A face at another size, as RGB. Each texel is the mean of the area that it covers, so a small sun keeps its energy.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PixelImage<float> Resized(PixelImage<float> face, int size)
    {
        var resized = new PixelImage<float>(size, size, 3);
        int from = face.Width;
        for (int y = 0; y < size; y++)
        {
            for (int x = 0; x < size; x++)
            {
                // Lengths are in units of 1 / (from × size) of the face, in which both grids are whole.
                Vector3 sum = default;
                for (int row = y * from / size; row * size < (y + 1) * from; row++)
                {
                    int overlapY = Math.Min((row + 1) * size, (y + 1) * from) - Math.Max(row * size, y * from);
                    for (int column = x * from / size; column * size < (x + 1) * from; column++)
                    {
                        int overlapX = Math.Min((column + 1) * size, (x + 1) * from) - Math.Max(column * size, x * from);
                        sum += Radiance(face, column, row) * (overlapX * overlapY);
                    }
                }

                (sum / ((float)from * from)).CopyTo(resized.Samples, 3 * (y * size + x));
            }
        }

        return resized;
    }

    /// <summary>One pixel of a grey or coloured image.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3 Radiance(PixelImage<float> image, int x, int y)
    {
        float[] samples = image.Samples;
        int at = (y * image.Width + x) * image.Channels;
        return image.Channels < 3 ? new Vector3(samples[at]) : new Vector3(samples[at], samples[at + 1], samples[at + 2]);
    }
}
