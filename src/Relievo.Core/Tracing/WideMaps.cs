namespace Relievo;

/// <summary>A pinned field and its pyramid, with their sizes broadcast to every lane.</summary>
internal readonly unsafe struct WideMaps(HeightField field, MaxPyramid pyramid, ushort* samples, ushort* maxima, bool wraps)
{
    public readonly ushort* Samples = samples;
    public readonly ushort* Maxima = maxima;
    public readonly bool Wraps = wraps;
    public readonly Vector<float> Width = new(field.Width);
    public readonly Vector<float> Height = new(field.Height);
    public readonly Vector<float> LargestSpan = new(pyramid.Height);
    public readonly Vector<int> SampleStride = new(field.Width);
    public readonly Vector<int> MaximaStride = new(pyramid.Width);
    public readonly Vector<uint> LastSample = new((uint)field.Samples.Length - 1);
    public readonly Vector<uint> LastMaximum = new((uint)pyramid.Maxima.Length - 1);
}
