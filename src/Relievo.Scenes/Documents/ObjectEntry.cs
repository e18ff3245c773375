namespace Relievo.Scenes;

/// <summary>A mesh or a whole model, placed.</summary>
internal sealed record ObjectEntry
{
    public string? Name { get; init; }

    public string Mesh { get; init; } = "plane";

    /// <summary>How large a built-in shape is made. Unlike <see cref="Scale"/>, it adds tiles.</summary>
    public Vector3 Size { get; init; } = Vector3.One;

    /// <summary>One of the document's materials or a built-in one. Null leaves a model its own.</summary>
    public string? Material { get; init; }

    public Vector3 Position { get; init; }

    /// <summary>Degrees about x, then y, then z.</summary>
    public Vector3 Rotation { get; init; }

    public Vector3 Scale { get; init; } = Vector3.One;

    public int Copies { get; init; } = 1;

    /// <summary>From each copy to the next, in the world.</summary>
    public Vector3 Step { get; init; }

    public bool? Silhouettes { get; init; }

    /// <summary>Which of a model's animations plays; null is the first.</summary>
    public string? Animation { get; init; }

    public Motion Motion { get; init; } = Motion.None;

    public Matrix4x4 Transform => Matrix4x4.CreateScale(Scale)
        * Matrix4x4.CreateRotationX(float.DegreesToRadians(Rotation.X))
        * Matrix4x4.CreateRotationY(float.DegreesToRadians(Rotation.Y))
        * Matrix4x4.CreateRotationZ(float.DegreesToRadians(Rotation.Z))
        * Matrix4x4.CreateTranslation(Position);

    /// <summary>The entry at an instant in seconds.</summary>
    public ObjectEntry At(float time) => this with
    {
        Position = Motion.VectorAt("position", time) ?? Position,
        Rotation = Motion.VectorAt("rotation", time) ?? Rotation,
        Scale = Motion.VectorAt("scale", time) ?? Scale,
    };

    /// <summary>Drops the size of a built-in shape whose place a model has taken.</summary>
    public ObjectEntry WithoutUnusedSize() => Sources.IsFile(Mesh) ? this with { Size = Vector3.One } : this;
}
