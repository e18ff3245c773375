namespace Relievo;

/// <summary>
/// Bounds on the surface ahead of a ray, which let the exact search take a few long steps. A cone map (Dummer 2006) bounds all
/// directions from a point. This one bounds a narrow beam, and has a sloping roof in place of the cone's tip.
/// </summary>
/// <remarks>
/// Rays are sorted into eight octants. In an octant's own frame a ray runs along +x and drifts toward +y by at most as much.
/// A section of beams begins at every fourth column of texels. Each beam holds the rays that pass one opening, two cells wide and
/// <see cref="Waist"/> columns on. Its pixel is a profile that the surface stays under: a line from height R at the beam's start
/// to height G at <see cref="RoofLength"/> cells on, and from there a cone that rises by B² a cell.
/// Heights are shares of the field's range, so the map serves any depth. The shaders' reader is exact-beams.glsl.
/// </remarks>
internal sealed class BeamMap
{
    public const int SectionSpacing = 4, OpeningWidth = 2, Waist = 2, RoofLength = 5;

    private readonly int _quarterWidth, _quarterHeight;

    /// <summary>A blank map, for the baker.</summary>
    public BeamMap(HeightField field, EdgeMode edges)
    {
        (int width, int height) = SizeFor(field);
        Image = new PixelImage<byte>(width, height, 3);
        (_quarterWidth, _quarterHeight, Wraps) = (width / 4, height / 4, edges == EdgeMode.Wrap);
        Reach = Math.Max(Math.Max(field.Width, field.Height) / 4, 32);
    }

    public PixelImage<byte> Image { get; }

    public bool Wraps { get; }

    /// <summary>How many cells of a beam are read. Beyond that the surface is taken to be at its highest.</summary>
    public int Reach { get; }

    /// <summary>The beams that were stored for the field if they still fit it, or else freshly baked ones.</summary>
    public static PixelImage<byte> Of(HeightField field, EdgeMode edges) =>
        field.Stored?.Invoke(SkipData.Beams, edges) ?? BeamBaker.Bake(field, edges).Image;

    public static (int Width, int Height) SizeFor(HeightField field) => ((field.Width + 3) & ~3, (field.Height + 3) & ~3);

    /// <summary>
    /// Where an octant's pixels start in the samples, and how far apart its sections and openings are. The octants that run along
    /// u stand side by side in the image's upper half, and those along v lie two by two in the lower.
    /// </summary>
    public (int First, int SectionStride, int OpeningStride) Tile(Octant octant)
    {
        (int u, int v, int row) = (octant.BackwardU ? 1 : 0, octant.BackwardV ? 1 : 0, 3 * Image.Width);
        return octant.AlongV
            ? ((2 + v) * _quarterHeight * row + 3 * 2 * u * _quarterWidth, row, 3)
            : (3 * (u + 2 * v) * _quarterWidth, 3, row);
    }
}

/// <summary>An eighth of the directions across a texture.</summary>
internal readonly record struct Octant(bool AlongV, bool BackwardU, bool BackwardV);
