using Relievo.Assets;
using Relievo.Rendering;
using Silk.NET.OpenGL;

namespace Relievo.Tests;

/// <summary>
/// Photographs a sky whose colour is its direction, saves the photographs in each layout, and looks at the result.
/// </summary>
public sealed class SkyFileTests : IDisposable
{
    private const int Size = 32;

    private static readonly Vector3 X = Vector3.UnitX, Y = Vector3.UnitY, Z = Vector3.UnitZ;
    private static readonly PixelImage<float> Right = Photograph(X, Y), Left = Photograph(-X, Y), Front = Photograph(-Z, Y);
    private static readonly PixelImage<float> Back = Photograph(Z, Y), Up = Photograph(Y, Z), Down = Photograph(-Y, -Z);

    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData("posx negx posy negy posz negz")]
    [InlineData("Day_Right Day_Left Day_Top Day_Bottom Day_Back Day_Front")]
    [InlineData("sunsetrt sunsetlf sunsetup sunsetdn sunsetbk sunsetft")]
    [InlineData("lake-px-2k lake-nx-2k lake-py-2k lake-ny-2k lake-pz-2k lake-nz-2k")]
    [InlineData("uptown+x uptown-x uptown+y uptown-y uptown+z uptown-z")]
    public void NamedFacesGoToTheirOwnSides(string names)
    {
        string[] files = [.. names.Split(' ').Zip([Right, Left, Up, Down, Back, Front], Save)];
        AssertShowsDirections(SkyFiles.Load(_folder.Root));
        AssertShowsDirections(SkyFiles.Load([.. files.Order()]));
    }

    [Fact]
    public void PlainFacesWithNoSeamsToJudgeByStayInTheirOrder()
    {
        Vector3[] sides = [X, -X, Y, -Y, Z, -Z];
        IReadOnlyList<PixelImage<float>> faces = SkyFiles.Load(
            [.. sides.Select((side, i) => Save($"{i}", Paint(i == 3 ? 1 : 8, i == 3 ? 1 : 8, (_, _) => ColorOf(side))))]);
        Assert.All(sides, side => Assert.InRange(Vector3.Distance(ColorOf(side), new(Look(faces, side, 30)[9, 9])), 0, 0.002f));
    }

    [Fact]
    public void LeftHandedStripsJoinUpUnmirrored()
    {
        AssertShowsDirections(SkyFiles.Load(Sheet(6, Right, Left, Up, Down, Front, Back)));
        AssertShowsDirections(SkyFiles.Load(Sheet(1, Right, Left, Up, Down, Front, Back)));
    }

    [Fact]
    public void TurnedCeilingAndFloorAreTurnedBack() =>
        AssertShowsDirections(SkyFiles.Load(Sheet(6, Right, Left, Photograph(Y, X), Photograph(-Y, Z), Back, Front)));

    [Fact]
    public void CrossesFoldIntoABox()
    {
        AssertShowsDirections(SkyFiles.Load(Sheet(4, null, Up, null, null, Left, Front, Right, Back, null, Down, null, null)));
        AssertShowsDirections(
            SkyFiles.Load(Sheet(3, null, Up, null, Left, Front, Right, null, Down, null, null, Photograph(Z, -Y), null)));
    }

    [Fact]
    public void PanoramaHasItsMiddleStraightAhead() => AssertShowsDirections(SkyFiles.Load(Save("sky", Paint(128, 64, (x, y) =>
    {
        (float turn, float tilt) = (((x + 0.5f) / 128 - 0.5f) * MathF.Tau, (0.5f - (y + 0.5f) / 64) * MathF.PI);
        return ColorOf(MathF.Cos(tilt) * (X * MathF.Sin(turn) - Z * MathF.Cos(turn)) + Y * MathF.Sin(tilt));
    }))));

    [Theory]
    [InlineData(0)]
    [InlineData(70)]
    public void TheFinishedPictureHasEachFaceOnItsSideUnmirroredAndSeamless(float rotation)
    {
        string[] files = [.. "right left top bottom back front".Split(' ').Zip([Right, Left, Up, Down, Back, Front], Save)];
        var sky = new Sky { Faces = SkyFiles.Load(files), Rotation = rotation, Intensity = 0.7f };
        foreach (Vector3 corner in new Bounds(-Vector3.One, Vector3.One).Corners())
        {
            var camera = new Camera { Eye = default, Target = corner, FieldOfView = 100 };
            PixelImage<byte> picture =
                Stage.Picture(new Scene { Sky = sky, Camera = camera }, Stage.Plain with { Width = 64, Height = 64 });
            Assert.InRange(picture.Pixels().Max(pixel =>
            {
                Vector3 ray = camera.RayThrough(new Vector2(pixel.X + 0.5f, pixel.Y + 0.5f), 64, 64).Direction;
                Vector3 wanted =
                    0.7f * ColorOf(Vector3.Transform(ray, Matrix4x4.CreateRotationY(float.DegreesToRadians(-rotation))));
                Vector3 error =
                    wanted - new Vector3([.. picture[pixel.X, pixel.Y].ToArray().Select(value => Srgb.ToLinear(value / 255f))]);

                // At these levels, tone mapping takes the same from each channel.
                return Vector3.Distance(error, new Vector3(error.X));
            }), 0, 0.015f);
        }
    }

    [Fact]
    public void RealSkyBoxShowsItsFileUnmirroredAndWithoutSeams()
    {
        string folder = Repository.SharedData("environments/skybox_Ryfjallet");
        IReadOnlyList<PixelImage<float>> faces = SkyFiles.Load(folder);
        IReadOnlyList<PixelImage<float>> strip = SkyFiles.Load(Path.Combine(folder, "Ryfjallet_cubemap.png"));
        Assert.All(faces.Zip(strip), pair => Assert.True(pair.First.Samples.AsSpan().SequenceEqual(pair.Second.Samples)));

        PixelImage<float> file = ImageFiles.LoadRadiance(Path.Combine(folder, "posx.png")), seen = Look(faces, X, 90, 256);
        Assert.InRange(Enumerable.Range(0, 256 * 256).Max(i => MathF.Abs(file.Samples[3 * i] - seen.Samples[4 * i])), 0, 0.005f);

        // Looking at an edge of the box puts the seam in the middle, where the picture must change no faster than beside it.
        foreach (Vector3 edge in (Vector3[])[X + Z, X - Z, Z - X, -X - Z, X + Y, Z + Y, X - Y, Z - Y])
        {
            PixelImage<float> view = Look(faces, edge, 60, 128);
            float Step(int at) => Enumerable.Range(0, 128).Average(i =>
                MathF.Abs(edge.Y == 0 ? view[at + 1, i][1] - view[at - 2, i][1] : view[i, at + 1][1] - view[i, at - 2][1]));
            Assert.InRange(Step(64), 0, 2 * MathF.Max(Step(60), Step(68)));
        }
    }

    [Fact]
    public void WhatIsNotASkyIsRefusedWithTheWayOut()
    {
        string square = Save("posx", Right), wide = Save("wide", Paint(30, 20, (_, _) => X));
        Assert.Contains("2:1 panorama", Assert.Throws<InputException>(() => SkyFiles.Load(square)).Message);
        Assert.Contains("none for negx", Assert.Throws<InputException>(() => SkyFiles.Load(_folder.Root)).Message);
        Assert.Contains("2 files", Assert.Throws<InputException>(() => SkyFiles.Load(square, wide)).Message);
        Assert.Contains("wide.pfm' is 30×20",
            Assert.Throws<InputException>(() => SkyFiles.Load(square, square, wide, square, square, square)).Message);
    }

    public void Dispose() => _folder.Dispose();

    private static Vector3 ColorOf(Vector3 direction) => Vector3.Normalize(direction) / 2 + new Vector3(0.5f);

    private static PixelImage<float> Photograph(Vector3 forward, Vector3 up) => Paint(Size, Size, (x, y) =>
        ColorOf(forward + Vector3.Cross(forward, up) * ((2f * x + 1) / Size - 1) - up * ((2f * y + 1) / Size - 1)));

    private static PixelImage<float> Paint(int width, int height, Func<int, int, Vector3> colorAt)
    {
        var image = new PixelImage<float>(width, height, 3);
        for (int i = 0; i < width * height; i++)
        {
            colorAt(i % width, i / width).CopyTo(image.Samples, 3 * i);
        }

        return image;
    }

    /// <summary>Looks at all eight corners, which takes in every face and every seam.</summary>
    private static void AssertShowsDirections(IReadOnlyList<PixelImage<float>> faces)
    {
        foreach (Vector3 corner in new Bounds(-Vector3.One, Vector3.One).Corners())
        {
            PixelImage<float> seen = Look(faces, corner, 100);
            var camera = new Camera { Eye = default, Target = corner, FieldOfView = 100 };
            Assert.InRange(Enumerable.Range(0, 64 * 64).Max(i => Vector3.Distance(
                new Vector3(seen[i % 64, i / 64]),
                ColorOf(camera.RayThrough(new Vector2(i % 64 + 0.5f, i / 64 + 0.5f), 64, 64).Direction))), 0, 0.012f);
        }
    }

    private static PixelImage<float> Look(IReadOnlyList<PixelImage<float>> faces, Vector3 toward, float degrees, int size = 64) =>
        Gpu.Run(device =>
        {
            var camera = new Camera { Eye = default, Target = toward, FieldOfView = degrees };
            using var sky = new SkyRenderer(device);
            using var target = new RenderTarget(device, size, size, InternalFormat.Rgba32f);
            sky.Prepare(new Scene { Sky = new Sky { Faces = faces } });
            target.Clear();
            sky.DrawBackground(Viewpoint.Of(camera, 1, Bounds.Empty));
            return target.Read<float>();
        });

    private string Sheet(int columns, params PixelImage<float>?[] cells) =>
        Save("sheet", Paint(columns * Size, cells.Length / columns * Size,
        (x, y) => cells[y / Size * columns + x / Size] is { } cell ? new Vector3(cell[x % Size, y % Size]) : default));

    private string Save(string name, PixelImage<float> image)
    {
        ImageFiles.Save(_folder[name + ".pfm"], image);
        return _folder[name + ".pfm"];
    }
}
