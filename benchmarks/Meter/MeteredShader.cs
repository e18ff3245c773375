using System.Text.Json.Nodes;
using Relievo.Assets;

namespace Relievo.Benchmarks;

/// <summary>A shader with all that it reads.</summary>
/// <param name="Source">GLSL. To be run, it defines <c>vec4 shade(vec3 position, vec3 normal, vec2 uv)</c>.</param>
/// <param name="Textures">By the sampler's name.</param>
/// <param name="Uniforms">Scalars and vectors by name. Those left out are zero, as in OpenGL.</param>
internal sealed record MeteredShader(
    string Source, IReadOnlyDictionary<string, MeteredTexture> Textures,
    IReadOnlyDictionary<string, IReadOnlyList<float>> Uniforms)
{
    // What a folder holds whose settings.json lists no textures.
    private const string FirstTextures = """
        {
          "reliefHeightMap": { "file": "relief_height.png", "filter": "linear", "wrap": "repeat" },
          "reliefSkipMap": { "file": "relief_skip.png", "filter": "nearest", "wrap": "clamp" }
        }
        """;

    /// <summary>The shader library as it is exported.</summary>
    public static MeteredShader Of(PortableShader shader) => new(
        shader.Source,
        shader.Textures.ToDictionary(texture => texture.Sampler, texture => new MeteredTexture(texture.Image, texture.Layers)
        {
            Filtered = texture.Filtered,
            Repeats = texture.Repeats,
            Mipmaps = texture.Mipmaps,
        }),
        shader.Uniforms);

    /// <summary>The shader library in a folder that <c>relievo export --for glsl</c> wrote.</summary>
    public static MeteredShader Read(string folder)
    {
        JsonNode settings = JsonNode.Parse(InputFiles.Read(Path.Combine(folder, "settings.json")))!;
        Dictionary<string, MeteredTexture> textures = [];
        foreach ((string sampler, JsonNode? entry) in (settings["textures"] ?? JsonNode.Parse(FirstTextures))!.AsObject())
        {
            if (sampler.StartsWith("relief", StringComparison.Ordinal))
            {
                PixelImage<byte> image = ImageFiles.LoadData(Path.Combine(folder, (string)entry!["file"]!));
                textures[sampler] = new MeteredTexture(image, (int?)entry["layers"] ?? 1)
                {
                    Filtered = (string?)entry["filter"] == "linear",
                    Repeats = (string?)entry["wrap"] == "repeat",
                };
            }
        }

        return new MeteredShader(
            File.ReadAllText(Path.Combine(folder, "relief.glsl")),
            textures,
            settings["uniforms"]!.AsObject().ToDictionary(uniform => uniform.Key, uniform => Numbers(uniform.Value!)));

        static IReadOnlyList<float> Numbers(JsonNode value) =>
            value is JsonArray vector ? [.. vector.GetValues<float>()] : [(float)value];
    }

    public MeteredShader With(string uniform, params float[] value) =>
        this with { Uniforms = new Dictionary<string, IReadOnlyList<float>>(Uniforms) { [uniform] = value } };

    /// <summary>Overrides one of the library's options.</summary>
    public MeteredShader Define(string option, int value) => this with { Source = ReliefShaders.Define(option, value) + Source };
}
