namespace Relievo;

/// <summary>An axis-aligned box.</summary>
internal readonly record struct Bounds(Vector3 Min, Vector3 Max)
{
    public static Bounds Empty { get; } = new(new Vector3(float.MaxValue), new Vector3(float.MinValue));

    public bool IsEmpty => Min.X > Max.X;

    public Vector3 Center => (Min + Max) / 2;

    public Vector3 Size => Max - Min;

    public static Bounds Of(IEnumerable<Vector3> points) => points.Aggregate(Empty, (box, point) => box.Including(point));

    public bool Contains(Vector3 point) => Vector3.Clamp(point, Min, Max) == point;

    public Bounds Including(Vector3 point) => Union(new Bounds(point, point));

    public Bounds Union(Bounds other) => new(Vector3.Min(Min, other.Min), Vector3.Max(Max, other.Max));

    public Bounds Grown(float margin) => new(Min - new Vector3(margin), Max + new Vector3(margin));

    public Bounds Transformed(Matrix4x4 matrix) =>
        IsEmpty ? this : Of(Corners().Select(corner => Vector3.Transform(corner, matrix)));

    public IEnumerable<Vector3> Corners()
    {
        for (int i = 0; i < 8; i++)
        {
            yield return new Vector3((i & 1) == 0 ? Min.X : Max.X, (i & 2) == 0 ? Min.Y : Max.Y, (i & 4) == 0 ? Min.Z : Max.Z);
        }
    }
}
