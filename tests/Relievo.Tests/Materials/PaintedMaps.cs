using Relievo.Assets;
using static Relievo.Tests.KnownRelief;

namespace Relievo.Tests;

/// <summary>
/// Images of <see cref="KnownRelief"/> in the packings that people have, and folders of them, written as a list.
/// </summary>
internal static class PaintedMaps
{
    /// <summary>
    /// Each letter is a channel: x, y (up), Y (down) and z of the normal; h the height, d its inverse, w the height with much
    /// noise, and o another relief; r, g and b a colour; 0, 5 and 1 black, mid-grey and white; c a cut-out; X, V and Z the normal
    /// through the sRGB curve.
    /// </summary>
    public static byte[] Paint(string channels, int size = 64) => Png(size, (u, v) =>
    {
        float[] normal = Normal(u, v);
        return [.. channels.Select(channel => channel switch
        {
            'x' or 'y' or 'z' => normal[channel - 'x'],
            'Y' => 1 - normal[1],
            'X' or 'V' or 'Z' => Srgb.FromLinear(normal["XVZ".IndexOf(channel)]),
            'h' => At(u, v),
            'd' => 1 - At(u, v),
            'o' => Other(u, v),
            'w' => 0.6f * At(u, v) + 0.4f * Other(u, v),
            'r' => 0.3f + 0.5f * u,
            'g' => 0.3f + 0.3f * v,
            'b' => 0.2f,
            'c' => u < 0.5f ? 0 : 1,
            '5' => 0.5f,
            _ => channel - '0',
        })];
    });

    public static float Other(float u, float v) => 0.5f + MathF.Sin(MathF.Tau * 5 * u) * MathF.Sin(MathF.Tau * 7 * v) / 2;

    /// <summary>Writes a list such as "wall_h.png=h wall_n.png=xyz", and returns the folder.</summary>
    public static string Painted(this ScratchFolder folder, string listing) => folder.With(Files(listing));

    public static (string Name, byte[] Content)[] Files(string listing) =>
        [.. listing.Split(' ').Select(entry => entry.Split('=')).Select(entry => (entry[0], Paint(entry[1])))];

    /// <summary>The maps as "role=file:channel", and then each warning as "!code".</summary>
    public static string Describe(LoadedMaterial loaded) => string.Join(' ',
        [.. loaded.Maps.Select(map => $"{Names.Of(map.Role)}={map}"), .. loaded.Findings.Select(finding => "!" + finding.Code)]);

    public static void AssertIsTheRelief(HeightField heights) => Assert.All(
        new Vector2[] { new(0.3f, 0.7f), new(0.55f, 0.2f), new(0.9f, 0.45f) }, uv =>
            Assert.Equal(At(uv.X, uv.Y), heights.Sample(uv), 0.02));

    public static void AssertAreTheNormals(TextureMap? map) =>
        Assert.Equal(ImageFiles.LoadData(Normals(), "truth").Samples, map!.Image.Samples, (a, b) => Math.Abs(a - b) <= 2);
}
