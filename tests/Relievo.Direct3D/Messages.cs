namespace Relievo.Direct3D;

/// <summary>
/// One line of JSON on the program's input: shaders to compile and, with a draw, a vertex and a pixel shader to run.
/// </summary>
internal sealed record Request(IReadOnlyList<ShaderFile> Shaders, DrawCall? Draw = null);

/// <summary>The line of JSON that answers a request.</summary>
/// <param name="Error">What the compiler or the device refused; empty if nothing.</param>
/// <param name="Shaders">What each shader uses.</param>
/// <param name="Pixels">The target's RGBA floats, top row first.</param>
internal sealed record Reply(string Error, IReadOnlyList<ShaderLayout> Shaders, byte[] Pixels)
{
    /// <summary>What a reply's line begins with. Wine and the X server write lines of their own.</summary>
    public const string Mark = "reply ";
}

/// <summary>An entry point, and the compiler's flags for it.</summary>
internal sealed record ShaderFile(string Path, string Entry, string Profile, uint Flags)
{
    public const uint Strict = 0x800, BackwardsCompatible = 0x1000, WarningsAreErrors = 0x40000;
}

/// <summary>A compiled shader, as reflection tells it.</summary>
/// <param name="Registers">Of each buffer, texture and sampler, such as <c>t0</c>.</param>
/// <param name="Constants">Every member of every buffer that it uses.</param>
/// <param name="Warnings">What the compiler said.</param>
internal sealed record ShaderLayout(Dictionary<string, string> Registers, IReadOnlyList<ConstantLayout> Constants,
    string Warnings);

internal sealed record ConstantLayout(string Buffer, string Name, int Offset, int Size);

/// <summary>
/// Triangles, drawn without culling into a float target. Textures and samplers go by their names in the shader, or by register.
/// Constants go by the name of a member, or of a whole buffer. What is not named is zero.
/// </summary>
internal sealed record DrawCall(int Width, int Height, IReadOnlyList<VertexStream> Vertices)
{
    public Dictionary<string, float[]> Constants { get; init; } = [];

    public Dictionary<string, TextureData> Textures { get; init; } = [];

    public Dictionary<string, SamplerData> Samplers { get; init; } = [];

    /// <summary>Whether the depth buffer's value takes the place of blue in the reply.</summary>
    public bool ReadsDepth { get; init; }

    /// <summary>Whether textures that are not sRGB get 16 bits for each of their bytes.</summary>
    public bool WideTexels { get; init; }
}

internal sealed record VertexStream(string Semantic, uint Index, int Components, float[] Values);

/// <summary>RGBA bytes, the first row first and layer after layer. It gets mipmaps if it asks for them.</summary>
internal sealed record TextureData(int Width, int Height, int Layers, bool Srgb, bool Mipmaps, byte[] Texels);

internal sealed record SamplerData(bool Filtered, bool Repeats);
