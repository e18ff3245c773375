using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>A linked program. Call <see cref="Use"/> before setting uniforms; those that a variant lacks are ignored.</summary>
internal sealed unsafe class ShaderProgram : IDisposable
{
    private readonly GL _gl;
    private readonly Dictionary<string, int> _locations = [];
    private readonly Dictionary<string, int> _units = [];

    public ShaderProgram(GL gl, string vertexSource, string fragmentSource)
    {
        _gl = gl;
        Handle = gl.CreateProgram();
        string log = Attach(ShaderType.VertexShader, vertexSource) + Attach(ShaderType.FragmentShader, fragmentSource);
        gl.LinkProgram(Handle);
        if (gl.GetProgram(Handle, ProgramPropertyARB.LinkStatus) == 0)
        {
            log += gl.GetProgramInfoLog(Handle);
            Dispose();
            throw new GraphicsException($"the driver refused a shader: {log}");
        }
    }

    public uint Handle { get; }

    public ShaderProgram Use()
    {
        _gl.UseProgram(Handle);
        return this;
    }

    public bool Has(string name) => Location(name) >= 0;

    public void Set(string name, int value) => _gl.Uniform1(Location(name), value);

    public void Set(string name, bool value) => Set(name, value ? 1 : 0);

    public void Set(string name, float value) => _gl.Uniform1(Location(name), value);

    public void Set(string name, int x, int y) => _gl.Uniform2(Location(name), x, y);

    public void Set(string name, Vector2 value) => _gl.Uniform2(Location(name), value);

    public void Set(string name, Vector3 value) => _gl.Uniform3(Location(name), value);

    public void Set(string name, Vector4 value) => _gl.Uniform4(Location(name), value);

    /// <summary>Row-vector matrices arrive transposed, so GLSL multiplies them on the left: <c>matrix * vector</c>.</summary>
    public void Set(string name, Matrix4x4 value) => _gl.UniformMatrix4(Location(name), 1, false, (float*)&value);

    /// <summary>Sets a <c>mat3x2</c>, for <c>matrix * vec3(uv, 1.0)</c>.</summary>
    public void Set(string name, Matrix3x2 value) => _gl.UniformMatrix3x2(Location(name), 1, false, (float*)&value);

    public void Set(string name, ReadOnlySpan<Vector3> values)
    {
        fixed (Vector3* first = values)
        {
            _gl.Uniform3(Location(name), (uint)values.Length, (float*)first);
        }
    }

    public void Set(string name, ReadOnlySpan<Vector4> values)
    {
        fixed (Vector4* first = values)
        {
            _gl.Uniform4(Location(name), (uint)values.Length, (float*)first);
        }
    }

    /// <summary>Sets <c>float</c> and vector uniforms, each of the type that its number of values implies.</summary>
    public void SetAll(IEnumerable<(string Name, float[] Value)> uniforms)
    {
        foreach ((string name, float[] value) in uniforms)
        {
            switch (value.Length)
            {
                case 1:
                    Set(name, value[0]);
                    break;
                case 2:
                    Set(name, new Vector2(value));
                    break;
                default:
                    Set(name, new Vector4(value));
                    break;
            }
        }
    }

    /// <summary>Binds a texture to the unit that this program keeps for the sampler.</summary>
    public void Set(string name, Texture texture)
    {
        if (!Has(name))
        {
            return;
        }

        if (!_units.TryGetValue(name, out int unit))
        {
            unit = _units.Count;
            _units.Add(name, unit);
            Set(name, unit);
        }

        texture.Bind(unit);
    }

    public void Dispose() => _gl.DeleteProgram(Handle);

    private int Location(string name)
    {
        if (!_locations.TryGetValue(name, out int location))
        {
            location = _gl.GetUniformLocation(Handle, name);
            _locations.Add(name, location);
        }

        return location;
    }

    private string Attach(ShaderType stage, string source)
    {
        uint shader = _gl.CreateShader(stage);
        _gl.ShaderSource(shader, source);
        _gl.CompileShader(shader);
        string log = _gl.GetShaderInfoLog(shader);
        _gl.AttachShader(Handle, shader);
        _gl.DeleteShader(shader);
        return log;
    }
}
