namespace Relievo.Assets;

/// <summary>Makes a cube map of six pictures, each of which is what a camera inside the box sees.</summary>
internal static class SkyBox
{
    private const int SeamSamples = 64;

    // Face coordinates just inside and just outside a face's border, which lies at 1.
    private const float Inside = 0.9999f, Outside = 1.0001f;

    // The order of a cube map's faces.
    private const int PositiveX = 0, NegativeX = 1, PositiveY = 2, NegativeY = 3, PositiveZ = 4, NegativeZ = 5;

    // Another arrangement must cut the mismatch to this share: a box with no seams to judge by stays as it was named.
    private const float ClearlyBetter = 0.6f;

    /// <summary>
    /// Settles by the seams what tools disagree on. Most cube maps are left-handed: in a right-handed world they join up
    /// unmirrored only when their two z faces change places. Ceilings and floors come in every quarter turn.
    /// </summary>
    public static Side[] MatchSeams(Side[] sides)
    {
        Side[] swapped = [.. sides[..PositiveZ], sides[NegativeZ], sides[PositiveZ]];
        sides = Best([sides, swapped], box => Mismatch(box, PositiveX, walls: true) + Mismatch(box, NegativeX, walls: true));
        foreach (int face in (int[])[PositiveY, NegativeY])
        {
            Side[] Turned(int turns) => [.. sides[..face], sides[face] with { Turns = turns }, .. sides[(face + 1)..]];
            sides = Best([.. Enumerable.Range(0, 4).Select(Turned)], box => Mismatch(box, face, walls: false));
        }

        return sides;
    }

    public static PixelImage<float>[] Assemble(Side[] sides)
    {
        int size = sides[0].Size;
        var faces = new PixelImage<float>[6];
        Parallel.For(0, 6, face =>
        {
            faces[face] = new PixelImage<float>(size, size, 3);
            for (int y = 0; y < size; y++)
            {
                for (int x = 0; x < size; x++)
                {
                    Texel(sides, face, x, y).CopyTo(faces[face][x, y]);
                }
            }
        });
        return faces;
    }

    private static Side[] Best(Side[][] choices, Func<Side[], float> mismatch)
    {
        Side[] best = choices.MinBy(mismatch)!;
        return mismatch(best) < ClearlyBetter * mismatch(choices[0]) ? best : choices[0];
    }

    /// <summary>The difference across a face's borders: all four, or for <paramref name="walls"/> the two upright ones.</summary>
    private static float Mismatch(Side[] sides, int face, bool walls)
    {
        float sum = 0;
        for (int border = 0; border < (walls ? 2 : 4); border++)
        {
            for (int i = 0; i < SeamSamples; i++)
            {
                float along = CubeMap.Coordinate(i, SeamSamples);
                Vector3 inside = Sample(sides, BorderDirection(face, border, along, Inside));
                Vector3 outside = Sample(sides, BorderDirection(face, border, along, Outside));
                sum += Vector3.Distance(inside, outside);
            }
        }

        return sum;
    }

    /// <summary>Borders 0 to 3 lie at s = −1, s = 1, t = −1 and t = 1.</summary>
    private static Vector3 BorderDirection(int face, int border, float along, float distance)
    {
        float across = border % 2 == 0 ? -distance : distance;
        return border < 2 ? CubeMap.Direction(face, across, along) : CubeMap.Direction(face, along, across);
    }

    /// <summary>The radiance in a direction, tone mapped so that a sun on a seam does not outweigh the rest.</summary>
    private static Vector3 Sample(Side[] sides, Vector3 direction)
    {
        (int face, float s, float t) = CubeMap.Locate(direction);
        int Index(float coordinate) => Math.Min((int)((coordinate + 1) / 2 * sides[face].Size), sides[face].Size - 1);
        Vector3 radiance = Texel(sides, face, Index(s), Index(t));
        return Vector3.SquareRoot(radiance / (radiance + Vector3.One));
    }

    /// <summary>A texel of OpenGL's face, which shows the box from outside and so mirrors the picture.</summary>
    private static Vector3 Texel(Side[] sides, int face, int x, int y)
    {
        Side side = sides[face];
        int last = side.Size - 1;
        (x, y) = face is PositiveY or NegativeY ? (x, last - y) : (last - x, y);
        for (int turn = 0; turn < side.Turns; turn++)
        {
            (x, y) = (y, last - x);
        }

        return CubeMap.Radiance(side.Image, side.Left + x, side.Top + y);
    }

    /// <summary>
    /// A square of an image. Walls are upright; unturned, the ceiling and the floor adjoin the −z wall as in a cross.
    /// </summary>
    public readonly record struct Side(PixelImage<float> Image, int Left, int Top, int Size, int Turns = 0);
}
