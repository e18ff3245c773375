namespace Relievo.Tests;

/// <summary>Where docs/draw-pictures.sh wants the pictures that tests make.</summary>
internal static class ManualPictures
{
    /// <summary>Hands the picture's path to <paramref name="write"/>, if pictures are wanted.</summary>
    public static void Save(string name, Action<string> write)
    {
        if (Environment.GetEnvironmentVariable("RELIEVO_PICTURES") is string folder)
        {
            write(Path.Combine(folder, name));
        }
    }
}
