namespace Relievo;

/// <summary>How a surface reflects light.</summary>
public enum ShadingModel
{
    /// <summary>glTF's metallic-roughness model, with image-based ambient light.</summary>
    Pbr,

    /// <summary>Lambert with Phong's highlight.</summary>
    Phong,

    /// <summary>Lambert with Blinn's half-vector highlight.</summary>
    BlinnPhong,
}
