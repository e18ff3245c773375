namespace Relievo.Scenes;

/// <summary>A light that may move.</summary>
internal sealed record LightEntry(Light Light)
{
    public Motion Motion { get; init; } = Motion.None;

    /// <summary>The light at an instant in seconds.</summary>
    public Light At(float time)
    {
        // Between two opposite keyframes a direction passes through zero.
        Vector3 direction = Motion.VectorAt("direction", time) ?? Light.Direction;
        return Light with
        {
            Position = Motion.VectorAt("position", time) ?? Light.Position,
            Direction = direction.LengthSquared() > 1e-20f ? direction : Light.Direction,
            Color = Motion.VectorAt("color", time) ?? Light.Color,
            Intensity = Motion.NumberAt("intensity", time) ?? Light.Intensity,
        };
    }
}
