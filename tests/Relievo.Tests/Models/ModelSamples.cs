using Relievo.Assets;

namespace Relievo.Tests;

/// <summary>Small files and checks that the tests of models and scenes share.</summary>
internal static class ModelSamples
{
    /// <summary>The square of <see cref="GltfBuilder"/>, with OBJ's v running up the image.</summary>
    public const string SquareObj = """
        v -0.5 0 -0.5
        v 0.5 0 -0.5
        v 0.5 0 0.5
        v -0.5 0 0.5
        vt 0 1
        vt 1 1
        vt 1 0
        vt 0 0
        f 1/1 4/4 3/3 2/2

        """;

    /// <summary>Gentle, and unlike itself when mirrored or turned.</summary>
    public static HeightField Hills { get; } = HeightField.FromFunction(64, 64, uv =>
        0.5f + 0.25f * MathF.Sin(MathF.Tau * uv.X + 1) + 0.2f * MathF.Sin(MathF.Tau * (uv.X + 2 * uv.Y)));

    public static string Write(this ScratchFolder folder, string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(folder[name])!);
        File.WriteAllText(folder[name], text);
        return folder[name];
    }

    public static void WriteHills(this ScratchFolder folder, string name)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(folder[name])!);
        ImageFiles.Save(folder[name], Hills);
    }

    public static void WriteColor(this ScratchFolder folder, string name, params byte[] texel) =>
        ImageFiles.Save(folder[name], new PixelImage<byte>(1, 1, texel.Length, texel));

    /// <summary>Asserts that an action is refused in one line that holds each of the parts.</summary>
    public static void AssertRefused(Func<object> action, params string[] parts)
    {
        string message = Tool.Spelled(Assert.Throws<InputException>(action).Message);
        Assert.DoesNotContain('\n', message);
        Assert.All(parts, part => Assert.Contains(part, message, StringComparison.Ordinal));
    }

    public static void AssertNear(Vector3 expected, Vector3 actual, float tolerance = 1e-5f) =>
        Assert.True(Vector3.Distance(expected, actual) <= tolerance, $"expected {expected}, found {actual}");
}
