namespace Relievo;

/// <summary>The shape of a light.</summary>
public enum LightKind
{
    /// <summary>Parallel rays, as from the sun.</summary>
    Directional,

    /// <summary>From a point, equally in all directions.</summary>
    Point,

    /// <summary>From a point, within a cone.</summary>
    Spot,
}

/// <summary>A light, after glTF's KHR_lights_punctual, with a size that softens its shadows.</summary>
public sealed record Light
{
    /// <summary>The shape.</summary>
    public LightKind Kind { get; init; }

    /// <summary>The way that a directional or spot light shines: away from the light. It need not be of unit length.</summary>
    public Vector3 Direction { get; init; } = -Vector3.UnitY;

    /// <summary>Where a point or spot light is.</summary>
    public Vector3 Position { get; init; }

    /// <summary>Linear colour.</summary>
    public Vector3 Color { get; init; } = Vector3.One;

    /// <summary>
    /// Irradiance, at one metre for point and spot lights. At π, a white surface that faces the light has radiance 1.
    /// </summary>
    public float Intensity { get; init; } = MathF.PI;

    /// <summary>The angle across a directional light's disc, in degrees.</summary>
    public float AngularSize { get; init; } = 4;

    /// <summary>The radius of a point or spot light, in metres.</summary>
    public float Radius { get; init; } = 0.03f;

    /// <summary>The angle from a spot light's axis, in degrees, at which it begins to fade.</summary>
    public float InnerAngle { get; init; } = 25;

    /// <summary>The angle from a spot light's axis, in degrees, at which it ends.</summary>
    public float OuterAngle { get; init; } = 35;

    /// <summary>Whether the light casts shadows.</summary>
    public bool CastsShadows { get; init; } = true;

    /// <summary><see cref="Direction"/> at unit length; straight down if it is zero.</summary>
    internal Vector3 Aim => Direction == Vector3.Zero ? -Vector3.UnitY : Vector3.Normalize(Direction);

    /// <summary>Low, warm and from the side, which shows relief best.</summary>
    internal static Light DefaultSun { get; } = new()
    {
        Direction = -Vector3.Normalize(new Vector3(-0.78f, 0.52f, 0.2f)),
        Color = new Vector3(1, 0.93f, 0.82f),
        Intensity = 5,
    };
}
