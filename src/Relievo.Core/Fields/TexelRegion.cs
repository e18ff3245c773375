namespace Relievo;

/// <summary>A rectangle of texels, measured from the image's top left corner.</summary>
/// <param name="X">The first column.</param>
/// <param name="Y">The first row.</param>
/// <param name="Width">The number of columns.</param>
/// <param name="Height">The number of rows.</param>
public readonly record struct TexelRegion(int X, int Y, int Width, int Height);
