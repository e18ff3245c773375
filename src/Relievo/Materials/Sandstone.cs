using System.Runtime.CompilerServices;
using static Relievo.Shaping;

namespace Relievo;

/// <summary>A face of red sandstone: level beds that joints have split into blocks, and that the wind has etched.</summary>
internal static class Sandstone
{
    private const float Depth = 0.07f;

    // Where each bed begins, down the tile. Thick beds are hard and stand out, and the thin ones between them have worn back.
    private static readonly float[] Beds = [0, 0.17f, 0.205f, 0.3f, 0.325f, 0.36f, 0.6f, 0.645f, 0.76f, 0.785f, 0.93f, 0.96f, 1];

    public static Material Create() => MaterialPainter.Create("sandstone", 1024, Depth, PaintAt);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Paint PaintAt(Vector2 uv)
    {
        Vector4 sway = Noise.Octaves(uv, 2, 4, 71), rough = Noise.Octaves(uv, 16, 72), fine = Noise.Octaves(uv, 128, 73);
        float y = Fraction(uv.Y + 0.08f + 0.03f * sway.Sum(0.45f) + 0.0018f * rough.Sum(0.6f));
        int bed = 0;
        while (bed < Beds.Length - 2 && y >= Beds[bed + 1])
        {
            bed++;
        }

        float thickness = Beds[bed + 1] - Beds[bed], down = y - Beds[bed], hardness = Ramp(0.02f, 0.13f, thickness);
        Vector4 ofBed = Noise.Random(bed, 0, 74), lean = Noise.Octaves(uv, 4, 8, 75 + bed);
        int blocks = thickness > 0.13f ? 2 : thickness > 0.05f ? 3 : 5;
        float along = (uv.X + ofBed.X + 0.045f * lean.Sum(0.42f) + 0.002f * rough.Y) * blocks, across = Fraction(along);
        Vector4 ofBlock = Noise.Random(((int)MathF.Floor(along) + blocks) % blocks, bed + 1, 74);
        Vector2 own = uv + new Vector2(ofBlock.Z, ofBlock.W);
        Vector4 body = Noise.Octaves(own, 4, 8, 90);

        // Cross-bedding: the slopes of the dunes that the bed once was.
        float lamina = (down + (across - 0.5f) / blocks * (ofBed.Y - 0.5f) * 0.5f + 0.006f * body.X) * 64;
        float etch = Noise.Octaves(new Vector2(0.37f, lamina / 64), 1, 32, 91).Sum(0.7f);
        float spalls = 2.4f * body.Sum(0.5f) + 0.1f * rough.Sum(0.7f);
        float spalled = MathF.Floor(spalls) + Ramp(0.8f, 1, Fraction(spalls));
        float hollow = Noise.Grains(own + 0.008f * new Vector2(rough.X, rough.Y), 32, 0.4f, 92).Height
            * Ramp(0.25f, 0.7f, sway.Y);
        float face = 0.02f + 0.027f * hardness + 0.012f * ofBlock.X + 0.018f * (ofBlock.Y - 0.5f) * (across - 0.5f)
            + 0.0028f * spalled + 0.0016f * etch + 0.0007f * rough.Sum(0.6f) + 0.00014f * fine.Sum(0.7f) - 0.009f * hollow;

        // The upper edge of a bed has weathered round, and the lower one has broken off square.
        float toJoint = (0.5f - MathF.Abs(across - 0.5f)) / blocks;
        float open = Ramp(-0.6f, 0.3f, lean.Y + sway.X);
        float parting = Shoulder(down / (0.008f + 0.11f * thickness)) * Shoulder((thickness - down) / 0.007f);
        float edge = parting * Shoulder(toJoint / (0.003f + 0.012f * open));
        float height = float.Lerp(0.004f + 0.016f * (1 - open), face, edge);

        float pallor = Saturate(0.15f + 0.45f * hardness + 0.35f * ofBed.Z + 0.2f * sway.X);
        Vector3 color = Vector3.Lerp(Rgb(0x9A5238), Rgb(0xC4875A), pallor);
        color = Vector3.Lerp(color, Rgb(0xDDB98E), 0.42f * Ramp(0.1f, 0.9f, etch + 0.4f * body.X));
        float varnish = Ramp(0.05f, 0.9f, Noise.Octaves(uv, 16, 1, 93).Sum(0.65f) + 0.5f * sway.Y) * hardness;
        color = Vector3.Lerp(color, Rgb(0x5E3A30), 0.42f * varnish);
        color *= 0.72f + 0.28f * edge;
        color *= 1 + 0.025f * spalled + 0.035f * rough.Sum(0.9f) + 0.04f * fine.Sum(0.9f) - 0.12f * hollow;
        return new Paint(height, color, 0.92f - 0.22f * varnish);
    }
}
