using Relievo.Rendering;

namespace Relievo.Tests;

/// <summary>A height field with the textures, options and uniforms that the renderer would give it.</summary>
internal sealed class ProbedField(Device device, HeightField heights, EdgeMode edges, SkipData skip, float tolerance = 0)
    : IDisposable
{
    private readonly SearchTextures _textures = new(device, [heights], edges, skip);

    private readonly RenderSettings _settings =
        new() { Technique = skip == SkipData.Cones ? Technique.Cone : Technique.Exact, Tolerance = tolerance };

    public string Defines => _textures.Defines + ReliefShaders.Defines(_settings, edges, TexelFilter.Linear);

    public void Bind(ShaderProgram program)
    {
        _textures.Bind(program);
        program.SetAll(ReliefShaders.Uniforms(new Material { Height = heights }, _settings));
    }

    public void Sync() => _textures.Sync();

    public void Dispose() => _textures.Dispose();
}
