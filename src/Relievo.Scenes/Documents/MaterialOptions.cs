using Relievo.Scenes;

// Users meet these types as arguments of Relievo.Assets, so they have its namespace.
namespace Relievo.Assets;

/// <summary>Which end of a relief map's range is high.</summary>
public enum Polarity
{
    /// <summary>Told from the normal map; white is high if there is none.</summary>
    Auto,

    /// <summary>White is high.</summary>
    Height,

    /// <summary>White is deep.</summary>
    Depth,
}

/// <summary>Which way a normal map's green channel points.</summary>
public enum GreenConvention
{
    /// <summary>Told from the height map.</summary>
    Auto,

    /// <summary>Up the image, as in OpenGL, glTF, Blender, Godot and Unity.</summary>
    Gl,

    /// <summary>Down the image, as in DirectX and Unreal.</summary>
    Dx,
}

/// <summary>
/// Overrides what loading a material would find and decide by itself. A map is named as <c>FILE</c>; as <c>FILE:a</c> for one
/// of the channels r, g, b and a; as <c>FILE:1-a</c> for that channel inverted; or as <c>none</c> to leave it out. The file is
/// looked for in the material's folder or zip, then as a path.
/// </summary>
public sealed record MaterialOptions
{
    /// <summary>Whether the relief map holds heights or depths.</summary>
    public Polarity Polarity { get; init; }

    /// <summary>The normal map's convention.</summary>
    public GreenConvention Green { get; init; }

    /// <summary>The relief map. Where a folder holds several materials, it also chooses among them.</summary>
    public string? Height { get; init; }

    /// <summary>The base colour map.</summary>
    public string? Color { get; init; }

    /// <summary>The normal map.</summary>
    public string? Normal { get; init; }

    /// <summary>The roughness map.</summary>
    public string? Roughness { get; init; }

    /// <summary>The metalness map.</summary>
    public string? Metalness { get; init; }

    /// <summary>The ambient occlusion map.</summary>
    public string? Occlusion { get; init; }

    /// <summary>The opacity map.</summary>
    public string? Opacity { get; init; }

    /// <summary>The emission map.</summary>
    public string? Emission { get; init; }

    internal string? Named(MapRole role) => role switch
    {
        MapRole.Height => Height,
        MapRole.Color => Color,
        MapRole.Normal => Normal,
        MapRole.Roughness => Roughness,
        MapRole.Metalness => Metalness,
        MapRole.Occlusion => Occlusion,
        MapRole.Opacity => Opacity,
        _ => Emission,
    };
}
