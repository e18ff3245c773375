using Relievo.Assets;

namespace Relievo.Viewer;

/// <summary>Writes screenshots and scene files under the next free number, so that nothing is ever replaced.</summary>
internal sealed class Saving(string folder, Painter painter, Messages messages, Action<Action> post)
{
    /// <summary>The picture at full quality and without the panels, with the right of a split from the other technique.</summary>
    /// <param name="shot">What is shown.</param>
    /// <param name="divider">The share of the width that is left of the split.</param>
    public void Screenshot(Shot shot, float divider)
    {
        messages.Note("Drawing the screenshot…");
        painter.Capture(shot, sides =>
        {
            PixelImage<byte> picture = sides[0];
            int row = 3 * picture.Width, start = 3 * (int)(divider * picture.Width);
            for (int y = 0; y < picture.Height; y++)
            {
                sides[^1].Samples.AsSpan(y * row + start, row - start).CopyTo(picture.Samples.AsSpan(y * row + start));
            }

            Save("screenshot", ".png", path => OwnOutput.SavePicture(path, picture));
        });
    }

    /// <summary>A scene file from which <c>render</c> draws the same picture.</summary>
    public void Scene(Shot shot) => Save("scene", ".json", path =>
        SceneFiles.Save(path, shot.Scene.Document with { Frames = null, FramesPerSecond = null, Turntable = false }));

    private void Save(string kind, string extension, Action<string> write)
    {
        string path = Enumerable.Range(1, int.MaxValue).Select(number => Path.Combine(folder, $"{kind}-{number:000}{extension}"))
            .First(candidate => !Path.Exists(candidate));
        try
        {
            write(path);
            post(() => messages.Saved(path));
        }
        catch (Exception fault) when (fault is InputException or IOException)
        {
            post(() => messages.Error(fault.Message));
        }
    }
}
