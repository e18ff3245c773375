namespace Relievo;

/// <summary>
/// Bounds on the surface ahead of a ray, which let it take a few long steps. A cone map (Dummer 2006) bounds all directions from
/// a point. This one bounds a narrow beam, and has a sloping roof in place of the cone's tip.
/// </summary>
/// <remarks>
/// Rays are sorted into eight octants. In an octant's own frame a ray runs along +x and drifts toward +y by at most as much.
/// Every fourth column of texels is a station, cut into gates two cells wide. For all the rays of an octant that pass one gate,
/// a pixel gives a profile that the surface stays under: a line from height R at the station to height G at
/// <see cref="RoofLength"/> cells on, and from there a cone that rises by B² a cell, as far as <see cref="Reach"/>.
/// Heights are shares of the field's range, so the map serves any depth. The shaders' reader is exact-cones.glsl.
/// </remarks>
internal sealed class ConeMap
{
    /// <summary>Changes whenever stored maps would be read wrongly.</summary>
    public const int FormatVersion = 1;

    public const int StationSpacing = 4, GateWidth = 2, RoofLength = 5;

    private readonly int _quarterWidth, _quarterHeight;

    /// <param name="field">The field as it is now: cones do not follow updates.</param>
    /// <param name="edges">What lies beyond it.</param>
    /// <param name="image">RGB pixels of <see cref="SizeFor"/>; by default blank ones, for the baker.</param>
    public ConeMap(HeightField field, EdgeMode edges, PixelImage<byte>? image = null)
    {
        (int width, int height) = SizeFor(field);
        Image = image ?? new PixelImage<byte>(width, height, 3);
        ArgumentOutOfRangeException.ThrowIfNotEqual(
            (Image.Width, Image.Height, Image.Channels), (width, height, 3), nameof(image));
        (_quarterWidth, _quarterHeight, Wraps) = (width / 4, height / 4, edges == EdgeMode.Wrap);

        // Longer cones are blunted by hills that few rays get to, and shorter ones cut steps short.
        Reach = Math.Max(Math.Max(field.Width, field.Height) / 16, 32);
    }

    public PixelImage<byte> Image { get; }

    public bool Wraps { get; }

    /// <summary>How many cells past its station a profile holds.</summary>
    public int Reach { get; }

    /// <summary>The cones that were stored for the field if they still fit it, or else freshly baked ones.</summary>
    public static ConeMap Of(HeightField field, EdgeMode edges) =>
        field.StoredCones?.Invoke(edges) ?? ConeBaker.Bake(field, edges);

    public static (int Width, int Height) SizeFor(HeightField field) => ((field.Width + 3) & ~3, (field.Height + 3) & ~3);

    /// <summary>
    /// Where an octant's pixels start in the samples, and how far apart its stations and gates are. The octants that run along
    /// u stand side by side in the image's upper half, and those along v lie two by two in the lower.
    /// </summary>
    public (int First, int StationStride, int GateStride) Tile(Octant octant)
    {
        (int u, int v, int row) = (octant.BackwardU ? 1 : 0, octant.BackwardV ? 1 : 0, 3 * Image.Width);
        return octant.AlongV
            ? ((2 + v) * _quarterHeight * row + 3 * 2 * u * _quarterWidth, row, 3)
            : (3 * (u + 2 * v) * _quarterWidth, 3, row);
    }
}

/// <summary>An eighth of the directions across a texture.</summary>
internal readonly record struct Octant(bool AlongV, bool BackwardU, bool BackwardV);
