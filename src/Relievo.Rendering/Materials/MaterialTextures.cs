using System.Diagnostics;
using System.Text;
using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>A material's maps as <c>material.glsl</c> reads them. Maps that share an image and a mapping are read once.</summary>
internal sealed class MaterialTextures
{
    private readonly Material _material;
    private readonly List<(Texture Texture, UvMapping Mapping)> _slots = [];

    /// <param name="material">The material.</param>
    /// <param name="upload">Gives the texture of an image, which the caller keeps.</param>
    public MaterialTextures(Material material, Func<MapTexture.Key, Texture> upload)
    {
        _material = material;
        var defines = new StringBuilder();
        Define("COLOR", material.Color, isColor: true, "rgb", "vec3(1.0)");
        Define("EMISSION", material.Emission, isColor: true, "rgb", "vec3(1.0)");
        Define("NORMAL", material.Normal, isColor: false, "rgb", null);
        Define("ROUGHNESS", material.Roughness, isColor: false, null, "1.0");
        Define("METALNESS", material.Metalness, isColor: false, null, "1.0");
        Define("OCCLUSION", material.Occlusion, isColor: false, null, null);
        string reads = string.Concat(_slots.Select((_, slot) => $"vec4 texel{slot} = {Read(slot)}; "));

        // Opacity is read by itself, before the rest, and in passes that need nothing else.
        if (material.Opacity is { } opacity)
        {
            defines.Append(
                ReliefShaders.Define("MAP_OPACITY", $"{Read(Slot(opacity, isColor: false))}.{"rgba"[opacity.Channel]}"));
        }

        string uniforms =
            string.Concat(_slots.Select((_, slot) => $"uniform sampler2D map{slot}; uniform mat3x2 mapTransform{slot}; "));
        Defines = defines + ReliefShaders.Define("MAP_READS", reads) + ReliefShaders.Define("MAP_UNIFORMS", uniforms);

        void Define(string name, TextureMap? map, bool isColor, string? swizzle, string? absent)
        {
            string? value = map is null ? absent : $"texel{Slot(map, isColor)}.{swizzle ?? "rgba"[map.Channel].ToString()}";
            defines.Append(value is null ? "" : ReliefShaders.Define("MAP_" + name, value));
        }

        int Slot(TextureMap map, bool isColor)
        {
            // Alpha is never sRGB-encoded, so a value in the colour map's alpha needs no texture of its own.
            isColor |= map.Channel == 3 && map.Image == material.Color?.Image;
            var slot = (upload(new MapTexture.Key(map.Image, isColor, Wrap(map.WrapU), Wrap(map.WrapV))), map.Mapping);
            if (!_slots.Contains(slot))
            {
                _slots.Add(slot);
            }

            return _slots.IndexOf(slot);
        }
    }

    /// <summary>The macros for a pass that reads no map.</summary>
    public static string NoMaps { get; } = new MaterialTextures(new Material(), _ => throw new UnreachableException()).Defines;

    public string Defines { get; }

    public void Bind(ShaderProgram program)
    {
        program.Set("colorFactor", _material.ColorFactor);
        program.Set("emissionFactor", _material.EmissionFactor);
        program.Set("materialFactors", new Vector4(
            _material.RoughnessFactor, _material.MetalnessFactor, _material.OcclusionStrength, _material.NormalScale));
        program.Set("opacityCutoff", _material.OpacityCutoff);
        program.Set("doubleSided", _material.DoubleSided);

        // Tangents follow the mesh's UVs, so a map that is turned or mirrored on them turns its normals back. Green is −v.
        Matrix3x2 placed = ToMap(_material.Normal?.Mapping ?? UvMapping.Default);
        Vector2 red = Unit(placed.M11, -placed.M21), green = Unit(-placed.M12, placed.M22);
        program.Set("normalTurn", new Vector4(red.X, red.Y, green.X, green.Y));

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
