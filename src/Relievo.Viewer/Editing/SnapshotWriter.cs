using Relievo.Assets;

namespace Relievo.Viewer;

/// <summary>Writes screenshots and scene files under the next free number, so that nothing is ever replaced.</summary>
internal sealed class SnapshotWriter(string folder, RenderThread renderThread, Messages messages, Action<Action> post)
{
    /// <summary>The picture at full quality and without the panels, with the right of a split from the other technique.</summary>
    /// <param name="request">What is shown.</param>
    /// <param name="divider">The share of the width that is left of the split.</param>
    public void Screenshot(FrameRequest request, float divider)
    {
        messages.Note("Drawing the screenshot…");
        renderThread.Capture(request, sides =>
        {
            PixelImage<byte> picture = sides[0];
            int rowBytes = 3 * picture.Width;
            int leftBytes = 3 * (int)(divider * picture.Width);
            for (int y = 0; y < picture.Height; y++)
            {
                int start = y * rowBytes + leftBytes;
                sides[^1].Samples.AsSpan(start, rowBytes - leftBytes).CopyTo(picture.Samples.AsSpan(start));
            }

            Save("screenshot", ".png", path => OwnOutput.SavePicture(path, picture));
        });
    }

    /// <summary>A scene file from which <c>render</c> draws the same picture.</summary>
    public void Scene(FrameRequest request) => Save("scene", ".json", path =>
        SceneFiles.Save(path, request.Scene.Document with { Frames = null, FramesPerSecond = null, Turntable = false }));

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
