namespace Relievo.Benchmarks;

/// <summary>The least of a material around a search: each returns the hit's texture coordinates in x and y.</summary>
internal static class Hosts
{
    /// <summary>The yardstick, with 8 layers head-on and 32 at a grazing angle.</summary>
    public static MeteredShader Stock(HeightField heights) => new(
        EmbeddedText.Read(typeof(Hosts).Assembly, "stock.glsl"),
        new Dictionary<string, MeteredTexture> { ["stockHeights"] = new(heights) },
        new Dictionary<string, IReadOnlyList<float>>
        {
            ["stockTangent"] = [1, 0, 0],
            ["stockBitangent"] = [0, 0, 1],
            ["stockLayers"] = [8, 32],
            ["stockTop"] = [heights.Top],
            ["stockBottom"] = [heights.Bottom],
            ["stockDepth"] = [Standard.Depth],
        });

    /// <summary>The search alone, at full detail.</summary>
    public static MeteredShader Search(this MeteredShader library) => library.Define("RELIEF_LOD", 0).Faded();

    /// <summary>The search with its level of detail, as exports have it by default.</summary>
    public static MeteredShader Faded(this MeteredShader library) => library.Returning("pixel.position.y");

    /// <summary>The search and one shadow, from a sun 30° high and 4° wide.</summary>
    public static MeteredShader Shadowed(this MeteredShader library) =>
        library.Returning("reliefVisibility(pixel, toSun, 1e9, 0.035)").With("toSun", 0.7f, 0.5f, 0.51f);

    private static MeteredShader Returning(this MeteredShader library, string third) => library with
    {
        Source = library.Source + $$"""

            uniform vec3 toSun;
            vec4 shade(vec3 position, vec3 normal, vec2 uv) {
                ReliefPixel pixel = reliefTrace(position, normal, uv, normalize(position), length(position));
                return vec4(pixel.uv, {{third}}, 1.0);
            }
            """,
    };
}
