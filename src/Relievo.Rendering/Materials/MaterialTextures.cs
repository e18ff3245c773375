using System.Diagnostics;
using System.Text;
using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>A material's maps as <c>material.glsl</c> reads them. Maps that share an image and a mapping are read once.</summary>
internal sealed class MaterialTextures
{
    private readonly Material _material;
    private readonly Func<MapTexture.Key, Texture> _upload;

    // Slot i is the sampler map{i}, with the matrix mapTransform{i}.
    private readonly List<(Texture Texture, UvMapping Mapping)> _slots = [];

    /// <param name="material">The material.</param>
    /// <param name="upload">Gives the texture of an image, which the caller keeps.</param>
    public MaterialTextures(Material material, Func<MapTexture.Key, Texture> upload)
    {
        _material = material;
        _upload = upload;

        // MAP_READS reads each slot into a variable texel{i}, and the other macros pick their channels from those.
        var defines = new StringBuilder();
        Define("MAP_COLOR", Rgb(material.Color, isColor: true) ?? "vec3(1.0)");
        Define("MAP_EMISSION", Rgb(material.Emission, isColor: true) ?? "vec3(1.0)");
        Define("MAP_NORMAL", Rgb(material.Normal, isColor: false));
        Define("MAP_ROUGHNESS", Scalar(material.Roughness) ?? "1.0");
        Define("MAP_METALNESS", Scalar(material.Metalness) ?? "1.0");
        Define("MAP_OCCLUSION", Scalar(material.Occlusion));
        Define("MAP_READS", ForEachSlot(slot => $"vec4 texel{slot} = {Read(slot)}; "));

        // Opacity is read by itself, before the rest, and in passes that need nothing else.
        if (material.Opacity is { } opacity)
        {
            Define("MAP_OPACITY", $"{Read(SlotOf(opacity, isColor: false))}.{ChannelOf(opacity)}");
        }

        Define("MAP_UNIFORMS", ForEachSlot(slot => $"uniform sampler2D map{slot}; uniform mat3x2 mapTransform{slot}; "));
        Defines = defines.ToString();

        void Define(string name, string? value) => defines.Append(value is null ? "" : ReliefShaders.Define(name, value));
    }

    /// <summary>The macros for a pass that reads no map.</summary>
    public static string NoMaps { get; } = new MaterialTextures(new Material(), _ => throw new UnreachableException()).Defines;

    public string Defines { get; }

    public void Bind(ShaderProgram program)
    {
        program.Set("colorFactor", _material.ColorFactor);
        program.Set("emissionFactor", _material.EmissionFactor);
        program.Set("roughnessFactor", _material.RoughnessFactor);
        program.Set("metalnessFactor", _material.MetalnessFactor);
        program.Set("occlusionStrength", _material.OcclusionStrength);
        program.Set("normalScale", _material.NormalScale);
        program.Set("opacityCutoff", _material.OpacityCutoff);
        program.Set("doubleSided", _material.DoubleSided);

        // Tangents follow the mesh's UVs, so the normals of a map that is rotated or mirrored on them are rotated back.
        // Green points along −v.
        Matrix3x2 toNormalMap = ToMap(_material.Normal?.Mapping ?? UvMapping.Default);
        Vector2 red = Unit(toNormalMap.M11, -toNormalMap.M21);
        Vector2 green = Unit(-toNormalMap.M12, toNormalMap.M22);
        program.Set("normalMapRotation", new Vector4(red.X, red.Y, green.X, green.Y));

        Matrix3x2 fromHeight = Matrix3x2.Invert(_material.HeightTransform, out Matrix3x2 inverse) ? inverse : Matrix3x2.Identity;
        for (int slot = 0; slot < _slots.Count; slot++)
        {
            (Texture texture, UvMapping mapping) = _slots[slot];
            program.Set($"map{slot}", texture);
            Matrix3x2 toMap = IsOtherSet(slot) ? ToMap(mapping) : fromHeight * ToMap(mapping);
            program.Set($"mapTransform{slot}", mapping == _material.HeightMapping ? Matrix3x2.Identity : toMap);
        }

        static Vector2 Unit(float x, float y) => x == 0 && y == 0 ? default : Vector2.Normalize(new Vector2(x, y));
    }

    private static char ChannelOf(TextureMap map) => "rgba"[map.Channel];

    private string? Rgb(TextureMap? map, bool isColor) => map is null ? null : $"texel{SlotOf(map, isColor)}.rgb";

    private string? Scalar(TextureMap? map) => map is null ? null : $"texel{SlotOf(map, isColor: false)}.{ChannelOf(map)}";

    private string ForEachSlot(Func<int, string> text) => string.Concat(Enumerable.Range(0, _slots.Count).Select(text));

    // Adds a slot if no earlier map has the same texture and mapping.
    private int SlotOf(TextureMap map, bool isColor)
    {
        // Alpha is never sRGB-encoded, so a value in the colour map's alpha needs no texture of its own.
        isColor |= map.Channel == 3 && map.Image == _material.Color?.Image;
        Texture texture = _upload(new MapTexture.Key(map.Image, isColor, Wrap(map.WrapU), Wrap(map.WrapV)));
        if (!_slots.Contains((texture, map.Mapping)))
        {
            _slots.Add((texture, map.Mapping));
        }

        return _slots.IndexOf((texture, map.Mapping));
    }

    private Matrix3x2 ToMap(UvMapping mapping) => mapping.Transform * Matrix3x2.CreateScale(_material.Tiling);

    private bool IsOtherSet(int slot) => _slots[slot].Mapping.Set != _material.HeightMapping.Set;

    private string Read(int slot) => $"readMap(map{slot}, mapTransform{slot}, {(IsOtherSet(slot) ? "true" : "false")}, s)";

    private TextureWrapMode Wrap(TextureWrap? own) => own switch
    {
        null when _material.Edges == EdgeMode.Wrap => TextureWrapMode.Repeat,
        TextureWrap.Repeat => TextureWrapMode.Repeat,
        TextureWrap.Mirror => TextureWrapMode.MirroredRepeat,
        _ => TextureWrapMode.ClampToEdge,
    };
}
