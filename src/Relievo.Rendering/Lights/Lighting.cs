using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>A scene's lights and their shadow maps, for programs that include <c>lights.glsl</c>.</summary>
internal sealed class Lighting(Device device) : IDisposable
{
    public const int MaxLights = 16;

    private IReadOnlyList<Light> _lights = [];
    private ShadowMap?[] _maps = [];
    private object[] _mapsKey = [];
    private RenderTarget? _atlas;

    /// <summary>Lines for a program's header.</summary>
    public string Defines { get; private set; } = "";

    /// <summary>Which of a pixel's samples is being drawn, so that soft shadows take different taps in each.</summary>
    public (int Index, int Count) Sample { get; set; } = (0, 1);

    /// <summary>Redraws the shadow maps unless only the camera has changed. It changes the bound target.</summary>
    public void Prepare(SurfacePass surfaces)
    {
        RenderSettings settings = surfaces.Settings;
        _lights = surfaces.Scene.Lights;
        if (_lights.Count > MaxLights)
        {
            throw new InputException(
                $"the scene has {_lights.Count} lights, and at most {MaxLights} can be drawn. Remove some.");
        }

        // Everything that the maps depend on.
        object[] key =
        [
            settings with { View = default, Samples = 1, Exposure = 0, Grid = false, Shading = default },
            .. _lights,
            .. surfaces.Drawables.Select(drawable => (object)(drawable.Placed, drawable.Material.Height.Version)),
        ];
        if (!key.SequenceEqual(_mapsKey))
        {
            // If the drawing throws, no maps are valid.
            _mapsKey = [];
            _maps = settings.Shadows == ShadowMode.Off || settings.Technique == Technique.Flat
                ? new ShadowMap?[_lights.Count]
                : ShadowLayout.Plan(_lights, surfaces.Drawables, surfaces.Bounds, settings, device.MaxTextureSize);
            DrawMaps(surfaces);
            _mapsKey = key;
        }

        Defines = ReliefShaders.Define("LIGHT_COUNT", _lights.Count)
            + ReliefShaders.Define("SHADOW_MAPS", _maps.Any(map => map is not null))
            + ReliefShaders.Define("SOFT_SHADOWS", settings.Shadows == ShadowMode.Soft);
    }

    public void Bind(ShaderProgram program)
    {
        program.Set("isSupersampled", Sample.Count > 1);
        program.Set("samplePhase", (float)Sample.Index / Sample.Count);
        SetEach("lightPositions", (light, map) => new Vector4(map?.Origin ?? light.Position, (int)light.Kind));
        SetEach("lightDirections", (light, _) => new Vector4(light.Aim, RadiusOf(light)));
        SetEach("lightColors", (light, _) => new Vector4(light.Color * light.Intensity, light.CastsShadows ? 1 : 0));
        SetEach("lightCones", (light, map) => new Vector4(Cone(light), map?.Near ?? 0, 0));
        if (program.Has("shadowAtlas") && _atlas is not null)
        {
            program.Set("shadowAtlas", _atlas.Color);
            SetEach("shadowTiles", (_, map) => map is null ? Vector4.UnitW : new Vector4(map.X, map.Y, map.Size, map.Scale));
            program.Set("shadowUps", Array.ConvertAll(_maps, map => map?.Up ?? default));
        }

        void SetEach(string name, Func<Light, ShadowMap?, Vector4> value) =>
            program.Set(name, _lights.Zip(_maps, value).ToArray());
    }

    public void Dispose() => _atlas?.Dispose();

    // In radians for a directional light, and in metres for any other.
    private static float RadiusOf(Light light) =>
        light.Kind == LightKind.Directional ? float.DegreesToRadians(light.AngularSize) / 2 : light.Radius;

    // The scale and offset of KHR_lights_punctual's falloff, which is saturate(cosine × scale + offset)².
    private static Vector2 Cone(Light light)
    {
        float inner = float.CosPi(light.InnerAngle / 180);
        float outer = float.CosPi(light.OuterAngle / 180);
        float scale = 1 / MathF.Max(inner - outer, 1e-3f);
        return light.Kind == LightKind.Spot ? new Vector2(scale, -outer * scale) : Vector2.UnitY;
    }

    private void DrawMaps(SurfacePass surfaces)
    {
        ShadowMap[] maps = [.. _maps.OfType<ShadowMap>()];
        if (maps.Length == 0)
        {
            return;
        }

        (int width, int height) = (maps.Max(map => map.X + map.Width), maps.Max(map => map.Y + map.Height));
        RenderTarget.Ensure(ref _atlas, device, width, height, InternalFormat.RG32f).Clear();
        foreach (ShadowMap map in maps)
        {
            for (int face = 0; face < map.Faces.Length; face++)
            {
                (int row, int column) = (face % 2, face / 2);
                device.Gl.Viewport(map.X + column * map.Size, map.Y + row * map.Size, (uint)map.Size, (uint)map.Size);
                surfaces.DrawInBands(map.Faces[face], SurfaceOutput.Caster);
            }
        }
    }
}
