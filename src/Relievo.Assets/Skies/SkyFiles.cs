namespace Relievo.Assets;

/// <summary>Reads sky boxes and panoramas.</summary>
public static class SkyFiles
{
    // At this size a face has a texel for each pixel of a 4K picture with a 90° field of view.
    private const int LargestPanoramaFace = 2048;

    /// <summary>Reads the faces for <see cref="Sky.Faces"/>. Every picture shows as its file does, never mirrored.</summary>
    /// <param name="paths">
    /// One image, which is an equirectangular panorama (2:1), a strip (6:1 or 1:6) or a cross (4:3 or 3:4); a folder of six
    /// faces; or the six faces, which are placed by their names, or else in the order +x, −x, +y, −y, +z, −z.
    /// </param>
    /// <exception cref="InputException">A file cannot be read, or the files do not make a sky.</exception>
    public static IReadOnlyList<PixelImage<float>> Load(params IReadOnlyList<string> paths)
    {
        IReadOnlyList<string> files = SourceFiles(paths);
        return files is [string file] ? FromImage(ImageFiles.LoadRadiance(file), file) : FromFaces(files);
    }

    /// <summary>The one image, or the six faces in order.</summary>
    internal static IReadOnlyList<string> SourceFiles(IReadOnlyList<string> paths) => paths switch
    {
        [string folder] when Directory.Exists(folder) => FaceNames.FindIn(folder),
        [_] => paths,
        { Count: 6 } => FaceNames.Sort(paths) ?? paths,
        _ => throw new InputException($"a sky is one image, one folder or six faces, but {paths.Count} files were given."),
    };

    private static PixelImage<float>[] FromFaces(IReadOnlyList<string> files)
    {
        PixelImage<float>[] images = [.. files.Select(ImageFiles.LoadRadiance)];
        int odd = Array.FindIndex(images, image => image.Width != image.Height);
        if (odd >= 0)
        {
            throw new InputException(
                $"'{files[odd]}' is {images[odd].Width}×{images[odd].Height}, but a sky's face is square. Resize it.");
        }

        // Sky boxes often save space with a tiny floor.
        int size = images.Max(image => image.Width);
        IEnumerable<PixelImage<float>> resized = images.Select(face => face.Width == size ? face : CubeMap.Resized(face, size));
        return SkyBox.Assemble(SkyBox.MatchSeams([.. resized.Select(face => new SkyBox.Side(face, 0, 0, size))]));
    }

    /// <summary>
    /// Tells the layout from the image's shape. The middle of a cross is straight ahead:
    /// <code>
    ///    +y                 +y
    /// −x −z +x +z        −x −z +x
    ///    −y                 −y
    ///                       +z, upside down
    /// </code>
    /// </summary>
    private static PixelImage<float>[] FromImage(PixelImage<float> image, string path)
    {
        (int width, int height) = (image.Width, image.Height);
        if (IsGrid(6, 1) || IsGrid(1, 6))
        {
            SkyBox.Side[] strip = [.. Enumerable.Range(0, 6).Select(i => width > height ? Cell(6, i, 0) : Cell(1, 0, i))];
            return SkyBox.Assemble(SkyBox.MatchSeams(strip));
        }

        if (IsGrid(4, 3) || IsGrid(3, 4))
        {
            int columns = width > height ? 4 : 3;
            SkyBox.Side back = columns == 4 ? Cell(4, 3, 1) : Cell(3, 1, 3) with { Turns = 2 };
            return SkyBox.Assemble(
                [Cell(columns, 2, 1), Cell(columns, 0, 1), Cell(columns, 1, 0), Cell(columns, 1, 2), back, Cell(columns, 1, 1)]);
        }

        // A panorama may miss 2:1 by a texel and a hundredth of its width.
        if (Math.Abs(width - 2 * height) <= 1 + width / 100)
        {
            return FromPanorama(image);
        }

        throw new InputException($"'{path}' is {width}×{height}, which is not the shape of a sky. Use a 2:1 panorama, "
            + "a 6:1 or 1:6 strip, a 4:3 or 3:4 cross, or a folder of six faces.");

        bool IsGrid(int columns, int rows) => width * rows == height * columns && width % columns == 0;

        SkyBox.Side Cell(int columns, int column, int row)
        {
            int size = width / columns;
            return new SkyBox.Side(image, column * size, row * size, size);
        }
    }

    private static PixelImage<float>[] FromPanorama(PixelImage<float> image)
    {
        // A face's texels are widest in its middle; at a third of the width they match the panorama's there.
        int size = Math.Clamp(image.Width / 3, 1, LargestPanoramaFace);
        return CubeMap.FromFunction(size, direction =>
        {
            float x = (0.5f + float.Atan2Pi(direction.X, -direction.Z) / 2) * image.Width - 0.5f;
            float y = float.AcosPi(Math.Clamp(direction.Y, -1, 1)) * image.Height - 0.5f;
            (int left, int top) = ((int)MathF.Floor(x), (int)MathF.Floor(y));
            return Vector3.Lerp(
                Vector3.Lerp(Texel(left, top), Texel(left + 1, top), x - left),
                Vector3.Lerp(Texel(left, top + 1), Texel(left + 1, top + 1), x - left),
                y - top);
        });

        Vector3 Texel(int x, int y) =>
            CubeMap.Radiance(image, HeightField.Address(x, image.Width, EdgeMode.Wrap), Math.Clamp(y, 0, image.Height - 1));
    }
}
