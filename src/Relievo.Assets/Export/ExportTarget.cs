namespace Relievo.Assets;

/// <summary>What an export is for.</summary>
internal enum ExportTarget
{
    Godot,
    Three,
    Glsl,
    Hlsl,
    Unity,
    Gltf,
}
