namespace Relievo;

/// <summary>
/// Bounds on the surface ahead of a ray, which let the exact search take a few long steps. A cone map (Dummer 2006) bounds all
/// directions from a point. This one bounds a narrow beam, and has a sloping roof in place of the cone's tip.
/// </summary>
/// <remarks>
/// Rays are sorted into eight octants. In an octant's own frame a ray runs along +x and drifts toward +y by at most as much.
/// A beam is all the rays that pass through one opening, two cells wide. The beams that start at one column are a section, and
/// every fourth column has one. A beam's pixel (R, G, B) is a profile that the surface under the beam stays below.
/// <code>
///   From above: the texels under one beam          From the side: its profile
///
///                     o                                                        _.-'
///                  o  o                                                   _.-'   cone: G + B² (k − 5)
///               o  o  o                                        ___...--G'
///      o  o  ┬  o  o  o                           R ___...--``
///      o  o  │  o  o  o     ┬ ┴ the opening         roof: R + (G − R) k / 5
///      o  o  ┴  o  o  o
///      o  o                                       0                    5         k
///      o
///      0  1  2  3  4  5     column k
/// </code>
/// Heights are fractions of the field's range, so the map serves any depth. exact-beams.glsl reads it.
/// </remarks>
internal sealed class BeamMap
{
    /// <summary>Columns from one section to the next.</summary>
    public const int SectionSpacing = 4;

    /// <summary>In cells. With the spacing, it gives each of the eight octants one pixel for every eight texels.</summary>
    public const int OpeningWidth = 2;

    /// <summary>Columns from a beam's start to its opening, where it is narrowest.</summary>
    public const int Waist = 2;

    /// <summary>Columns from a beam's start to where its cone begins.</summary>
    public const int RoofLength = 5;

    public const int Channels = 3;

    // In cells. A beam is read for a quarter of the field's longer side, or this far if that is less.
    private const int MinReach = 32;

    private readonly int _quarterWidth, _quarterHeight;

    /// <summary>A blank map, for the baker.</summary>
    public BeamMap(HeightField field, EdgeMode edges)
    {
        (int width, int height) = SizeFor(field);
        Image = new PixelImage<byte>(width, height, Channels);
        _quarterWidth = width / 4;
        _quarterHeight = height / 4;
        Wraps = edges == EdgeMode.Wrap;
        Reach = Math.Max(Math.Max(field.Width, field.Height) / 4, MinReach);
    }

    public PixelImage<byte> Image { get; }

    public bool Wraps { get; }

    /// <summary>How many cells of a beam are read. Beyond that the surface is taken to be at its highest.</summary>
    public int Reach { get; }

    /// <summary>The beams that were stored for the field if they still fit it, or else freshly baked ones.</summary>
    public static PixelImage<byte> Of(HeightField field, EdgeMode edges) =>
        field.Stored?.Invoke(SkipData.Beams, edges) ?? BeamBaker.Bake(field, edges).Image;

    /// <summary>The field's size, rounded up to multiples of four.</summary>
    public static (int Width, int Height) SizeFor(HeightField field) => ((field.Width + 3) & ~3, (field.Height + 3) & ~3);

    /// <summary>Where an octant's pixels start in the samples, and the strides of its sections and openings.</summary>
    /// <remarks>
    /// <code>
    ///   ┌──────┬──────┬──────┬──────┐
    ///   │ +u+v │ −u+v │ +u−v │ −u−v │   mainly along u: a column for each section
    ///   │      │      │      │      │
    ///   ├──────┴──────┼──────┴──────┤
    ///   │    +u+v     │    −u+v     │   mainly along v: a row for each section
    ///   ├─────────────┼─────────────┤
    ///   │    +u−v     │    −u−v     │
    ///   └─────────────┴─────────────┘
    /// </code>
    /// </remarks>
    public (int First, int SectionStride, int OpeningStride) Tile(Octant octant)
    {
        int u = octant.BackwardU ? 1 : 0;
        int v = octant.BackwardV ? 1 : 0;
        int rowStride = Channels * Image.Width;
        if (octant.AlongV)
        {
            int top = (2 + v) * _quarterHeight;
            int left = 2 * u * _quarterWidth;
            return (top * rowStride + Channels * left, rowStride, Channels);
        }

        return (Channels * (u + 2 * v) * _quarterWidth, Channels, rowStride);
    }
}

/// <summary>An eighth of the directions across a texture.</summary>
internal readonly record struct Octant(bool AlongV, bool BackwardU, bool BackwardV);
