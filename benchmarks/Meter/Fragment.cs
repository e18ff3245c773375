namespace Relievo.Benchmarks;

/// <summary>What the rasteriser hands a pixel: its position from the eye, its normal and its texture coordinates.</summary>
internal readonly record struct Fragment(Vector3 Position, Vector3 Normal, Vector2 Uv)
{
    /// <summary>The components of the shader's two inputs, each a vector with one texture coordinate after it.</summary>
    public float this[int component] => component switch
    {
        < 3 => Position[component],
        3 => Uv.X,
        < 7 => Normal[component - 4],
        _ => Uv.Y,
    };
}
