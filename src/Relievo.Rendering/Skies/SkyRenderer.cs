using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>Draws a scene's sky, and gives its light to programs that include <c>sky.glsl</c>.</summary>
internal sealed class SkyRenderer(Device device) : IDisposable
{
    // Frames are half floats, which end at 65504.
    private const float MaxRadiance = 30_000;

    private Sky _sky = new();
    private Vector2 _rotation = Vector2.UnitX; // cosine and sine
    private Vector3 _sunDirection, _sunDisc;
    private object? _lightKey;
    private Vector3[] _harmonics = [];
    private Texture? _faces, _reflections;

    /// <summary>Catches up with the scene. It costs nothing while the faces, or a procedural sky's sun, stay the same.</summary>
    /// <remarks>It may change the bound framebuffer and program.</remarks>
    public void Prepare(Scene scene)
    {
        _sky = scene.Sky;
        (_rotation.Y, _rotation.X) = float.SinCosPi(_sky.Rotation / 180);
        Light? sun = scene.Lights.FirstOrDefault(light => light.Kind == LightKind.Directional && light.Direction != Vector3.Zero);
        Vector3 toSun = -Vector3.Normalize((sun ?? Light.DefaultSun).Direction);
        _sunDirection = Vector3.Transform(toSun, Matrix4x4.CreateRotationY(-float.DegreesToRadians(_sky.Rotation)));
        _sunDisc = sun is null ? Vector3.Zero : 4 * sun.Intensity * sun.Color;

        device.Gl.Enable(EnableCap.TextureCubeMapSeamless);
        object key = _sky.Faces ?? (object)_sunDirection;
        if (!key.Equals(_lightKey))
        {
            UpdateLight();
            _lightKey = key;
        }
    }

    /// <summary>Sets the uniforms of <c>sky.glsl</c> in the program in use.</summary>
    public void Bind(ShaderProgram program)
    {
        program.Set("skyHarmonics", _harmonics);
        program.Set("skyReflections", _reflections ?? throw new InvalidOperationException("Prepare a scene first."));
        program.Set("skyRotation", _rotation);
        program.Set("skyIntensity", _sky.Intensity);
    }

    /// <summary>
    /// Fills the first colour of whatever is still at the far plane, so it is cheapest after the opaque surfaces.
    /// </summary>
    /// <param name="viewpoint">Where the pass looks from.</param>
    /// <param name="reflected">True for what water and glass show, which is the sky even where the backdrop is plain.</param>
    public void DrawBackground(in Viewpoint viewpoint, bool reflected = false)
    {
        string sky = _faces is null ? "SKY_PROCEDURAL" : "SKY_FACES";
        ShaderProgram program = Background(_sky.Visible || reflected ? sky : "SKY_PLAIN");
        Bind(program);
        program.Set("sunDisc", _sunDisc);
        if (_faces is not null)
        {
            program.Set("skyFaces", _faces);
        }

        Draw(program, viewpoint);
    }

    public void Dispose()
    {
        _faces?.Dispose();
        _reflections?.Dispose();
    }

    private void UpdateLight()
    {
        if (_sky.Faces is { } faces && (faces.Count != 6 || faces.Any(f => f.Width != f.Height || f.Width != faces[0].Width)))
        {
            throw new InputException("a sky needs six square faces of one size.");
        }

        _faces?.Dispose();
        _faces = _sky.Faces is null ? null : UploadFaces(_sky.Faces);
        var light = new SkyLight(_sky.Faces ?? CaptureDaylight());
        _reflections ??= NewCube(InternalFormat.Rgba32f, SkyLight.Size, SkyLight.Levels);
        for (int level = 0; level < SkyLight.Levels; level++)
        {
            for (int face = 0; face < 6; face++)
            {
                _reflections.Upload<float>(light.Reflections[level][face].Samples, 3, level: level, face: face);
            }
        }

        _harmonics = light.Irradiance;
    }

    private ShaderProgram Background(string variant) =>
        device.Program("screen.vert", "background.frag", $"#define {variant}").Use();

    private void Draw(ShaderProgram program, in Viewpoint viewpoint)
    {
        viewpoint.Bind(program);
        Matrix4x4 rotation = viewpoint.View with { Translation = Vector3.Zero };
        program.Set("clipToDirection", Viewpoint.Inverse(viewpoint.Projection) * Viewpoint.Inverse(rotation));
        program.Set("sunDirection", _sunDirection);
        device.Gl.Enable(EnableCap.DepthTest);
        device.Gl.DepthFunc(DepthFunction.Lequal);
        device.Gl.DepthMask(false);
        device.DrawScreen();
        device.Gl.DepthMask(true);
        device.Gl.DepthFunc(DepthFunction.Less);
    }

    /// <summary>The procedural sky in its own frame, without the sun's disc: the directional light already is that.</summary>
    private PixelImage<float>[] CaptureDaylight()
    {
        const int Size = SkyLight.Size;
        using var target = new RenderTarget(device, Size, 6 * Size, InternalFormat.Rgba16f);
        target.Clear();
        ShaderProgram program = Background("SKY_PROCEDURAL");
        program.Set("skyRotation", Vector2.UnitX);
        program.Set("skyIntensity", 1f);
        program.Set("sunDisc", Vector3.Zero);
        for (int face = 0; face < 6; face++)
        {
            device.Gl.Viewport(0, face * Size, Size, Size);
            Draw(program, Viewpoint.CubeFace(Vector3.Zero, face, 0.5f, 2));
        }

        PixelImage<float>[] faces = [.. Enumerable.Range(0, 6).Select(_ => new PixelImage<float>(Size, Size, 4))];
        for (int face = 0; face < 6; face++)
        {
            device.Gl.ReadPixels(0, face * Size, Size, Size, PixelFormat.Rgba, PixelType.Float, faces[face].Samples.AsSpan());
        }

        return faces;
    }

    private Texture UploadFaces(IReadOnlyList<PixelImage<float>> faces)
    {
        int size = Math.Min(faces[0].Width, device.Gl.GetInteger(GetPName.MaxCubeMapTextureSize));
        Texture cube = NewCube(InternalFormat.Rgba16f, size, Texture.LevelsFor(size, size));
        for (int face = 0; face < 6; face++)
        {
            float[] samples = CubeMap.Resized(faces[face], size).Samples;
            foreach (ref float sample in samples.AsSpan())
            {
                sample = MathF.Min(sample, MaxRadiance);
            }

            cube.Upload<float>(samples, 3, face: face);
        }

        return cube.GenerateMipmaps();
    }

    private Texture NewCube(InternalFormat format, int size, int levels) =>
        new Texture(device, format, size, size, levels, TextureTarget.TextureCubeMap).Filter(TextureMinFilter.LinearMipmapLinear);
}
