namespace Relievo;

/// <summary>The shadows that lights cast, both within the relief and between objects.</summary>
public enum ShadowMode
{
    /// <summary>None.</summary>
    Off,

    /// <summary>As from a point.</summary>
    Hard,

    /// <summary>With a penumbra that follows the light's size and the distance to the blocker.</summary>
    Soft,
}
