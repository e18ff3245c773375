namespace Relievo.Scenes;

/// <summary>What a map is for. Each role's name is also its option.</summary>
internal enum MapRole
{
    Height,
    Color,
    Normal,
    Roughness,
    Metalness,
    Occlusion,
    Opacity,
    Emission,
}
