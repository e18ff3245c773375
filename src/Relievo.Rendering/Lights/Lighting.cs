using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>A scene's lights and their shadow maps, for programs that include <c>lights.glsl</c>.</summary>
internal sealed class Lighting(Device device) : IDisposable
{
    public const int MostLights = 16;

    private IReadOnlyList<Light> _lights = [];
    private ShadowMap?[] _maps = [];
    private object[] _drawnFor = [];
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
        if (_lights.Count > MostLights)
        {
            throw new InputException(
                $"the scene has {_lights.Count} lights, and at most {MostLights} can be drawn. Remove some.");
        }

        object[] wanted =
        [
            settings with { View = default, Samples = 1, Exposure = 0, Grid = false, Shading = default },
            .. _lights,
            .. surfaces.Drawables.Select(drawable => (object)(drawable.Placed, drawable.Material.Height.Version)),
        ];
        if (!wanted.SequenceEqual(_drawnFor))
        {
            _drawnFor = [];
            _maps = settings.Shadows == ShadowMode.Off || settings.Technique == Technique.Flat
                ? new ShadowMap?[_lights.Count]
                : ShadowLayout.Plan(_lights, surfaces.Drawables, surfaces.Bounds, settings, device.MaxTextureSize);
            DrawMaps(surfaces);
            _drawnFor = wanted;
        }

        Defines = ReliefShaders.Define("LIGHT_COUNT", _lights.Count)
            + ReliefShaders.Define("SHADOW_MAPS", _maps.Any(map => map is not null))
            + ReliefShaders.Define("SOFT_SHADOWS", settings.Shadows == ShadowMode.Soft);
    }

    public void Bind(ShaderProgram program)
    {
        program.Set("sampleTurn", new Vector2((float)Sample.Index / Sample.Count, Sample.Count > 1 ? 1 : 0));
        Set("lightPlace", (light, map) => new Vector4(map?.Origin ?? light.Position, (int)light.Kind));
        Set("lightAim", (light, _) => new Vector4(
            light.Aim, light.Kind == LightKind.Directional ? float.DegreesToRadians(light.AngularSize) / 2 : light.Radius));
        Set("lightPower", (light, _) => new Vector4(light.Color * light.Intensity, light.CastsShadows ? 1 : 0));
        Set("lightCone", (light, map) => new Vector4(Cone(light), map?.Near ?? 0, 0));
        if (program.Has("shadowAtlas") && _atlas is not null)
        {
            program.Set("shadowAtlas", _atlas.Color);
            Set("shadowTile", (_, map) => map is null ? new Vector4(0, 0, 0, 1) : new Vector4(map.X, map.Y, map.Size, map.Scale));
            program.Set("shadowUp", Array.ConvertAll(_maps, map => map?.Up ?? default));
        }

        void Set(string name, Func<Light, ShadowMap?, Vector4> value) => program.Set(name, _lights.Zip(_maps, value).ToArray());
    }

    public void Dispose() => _atlas?.Dispose();

    // KHR_lights_punctual's falloff: the square of a ramp in the cosine.
    private static Vector2 Cone(Light light)
    {
        float inner = float.CosPi(light.InnerAngle / 180), outer = float.CosPi(light.OuterAngle / 180);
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
                device.Gl.Viewport(map.X + face / 2 * map.Size, map.Y + face % 2 * map.Size, (uint)map.Size, (uint)map.Size);
                surfaces.DrawInBands(map.Faces[face], SurfaceOutput.Caster);
            }
        }
    }
}
