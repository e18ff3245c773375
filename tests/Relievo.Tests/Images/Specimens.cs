using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Text;
using Relievo.Assets;

namespace Relievo.Tests;

/// <summary>One known picture, written in each format by ImageMagick or OpenImageIO, and their own reading of any file.</summary>
internal static class Specimens
{
    // Odd, so that rows need padding and the last block, tile and wavelet cell are partial.
    public const int Width = 75, Height = 53;

    private static readonly ConcurrentDictionary<string, Lazy<byte[][]>> Files = [];

    /// <summary>Smooth, to suit lossy codecs, with noise in the low bits, a flat band for runs, and no symmetry.</summary>
    public static ushort Sample(int x, int y, int channel) => y is >= 20 and < 24 ? (ushort)(9000 * (channel + 1))
        : (ushort)(32000 + 20000 * Math.Sin(0.11 * x + 0.07 * y * (channel + 1) + channel) + 100 * x + (x * 62 + y * 66) % 97);

    /// <param name="recipe">ImageMagick's options, then the output's name.</param>
    public static byte[] Magick(string recipe) => Make("convert", recipe, recipe.Split(' ', ':')[^1])[0];

    /// <param name="recipe">oiiotool's options, then the output's name.</param>
    public static byte[] Oiio(string recipe) =>
        Make("oiiotool", recipe.Insert(recipe.LastIndexOf(' '), " -o"), recipe.Split(' ')[^1])[0];

    /// <summary>An EXR for each codec, from one run of oiiotool, which is slow to start.</summary>
    public static byte[][] Exrs(string options, string[] codecs) => Make(
        "oiiotool", options + string.Concat(codecs.Select(codec => $" --compression {codec} -o {codec}.exr")),
        [.. codecs.Select(codec => codec + ".exr")]);

    /// <summary>RGBA as ImageMagick reads the file.</summary>
    public static ushort[] ReadByMagick(byte[] bytes, string name)
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder[name], bytes);
        Run("convert", folder, name, "-set", "colorspace", "sRGB", "-depth", "16", "-endian", "LSB", "rgba:read");
        return MemoryMarshal.Cast<byte, ushort>(File.ReadAllBytes(folder["read"])).ToArray();
    }

    public static PixelImage<float> ReadByOiio(byte[] bytes, string name) => ReadByOiio([bytes], name)[0];

    /// <summary>Every channel as OpenImageIO reads it, passed on as a float TIFF, which none of our own readers touch.</summary>
    public static PixelImage<float>[] ReadByOiio(byte[][] files, string name)
    {
        const string Options =
            "--origin +0+0 --fullpixels --attrib oiio:UnassociatedAlpha 1 -d float --scanline --compression none";
        using var folder = new ScratchFolder();
        folder.With(files.Select((bytes, i) => ($"{i}{name}", bytes)));
        Run("oiiotool", folder,
            ["--no-autopremult", .. files.SelectMany((_, i) => $"{i}{name} {Options} -o {i}.tif".Split(' '))]);
        return [.. files.Select((_, i) => Read(File.ReadAllBytes(folder[$"{i}.tif"]), "read.tif"))];
    }

    /// <summary>Every stored channel as we read it: integers as 0 to 1, floats unchanged.</summary>
    public static PixelImage<float> Read(byte[] bytes, string name)
    {
        StoredImage image = EncodedImage.Open(bytes, name).Decode();
        return image.ToFloats([.. Enumerable.Range(0, image.Header.Channels)], value => value);
    }

    public static void Run(string program, ScratchFolder folder, params string[] arguments)
    {
        ToolResult result = Tool.Run(new System.Diagnostics.ProcessStartInfo(Tool.Require(program), arguments)
        {
            WorkingDirectory = folder.Root,
        });
        Assert.True(result.ExitCode == 0, result.Error);
    }

    private static byte[][] Make(string program, string arguments, params string[] outputs) =>
        Files.GetOrAdd($"{program} {arguments}", _ => new Lazy<byte[][]>(() =>
        {
            using var folder = new ScratchFolder();
            File.WriteAllBytes(folder["source.ppm"],
            [
                .. Encoding.ASCII.GetBytes($"P6 {Width} {Height} 65535\n"),
                .. Enumerable.Range(0, 3 * Width * Height).Select(i => Sample(i / 3 % Width, i / 3 / Width, i % 3))
                    .SelectMany(sample => new[] { (byte)(sample >> 8), (byte)sample }),
            ]);
            Run(program, folder, ["source.ppm", .. arguments.Split(' ')]);
            return Array.ConvertAll(outputs, name => File.ReadAllBytes(folder[name]));
        })).Value;
}
