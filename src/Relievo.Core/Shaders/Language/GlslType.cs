namespace Relievo;

/// <summary>A type of the shader subset: a scalar, a vector, a sampler, a struct or void.</summary>
/// <param name="Element">The scalar's name for a scalar or a vector, and the type's own name for any other.</param>
/// <param name="Size">The number of components.</param>
internal readonly record struct GlslType(string Element, int Size = 1)
{
    private static readonly (string Element, string Prefix)[] Vectors =
        [("float", ""), ("int", "i"), ("uint", "u"), ("bool", "b")];

    public static GlslType Void => new("void");

    public static GlslType Bool => new("bool");

    public static GlslType Int => new("int");

    public static GlslType Float => new("float");

    public static GlslType Sampler => new("sampler2D");

    public static GlslType ArraySampler => new("sampler2DArray");

    /// <summary>The types that need no declaration, by their names in GLSL.</summary>
    public static IReadOnlyDictionary<string, GlslType> BuiltIn { get; } = Vectors
        .SelectMany(vector => Enumerable.Range(1, 4).Select(size => new GlslType(vector.Element, size)))
        .Concat([Void, Sampler, ArraySampler]).ToDictionary(type => type.ToString());

    public bool IsSampler => this == Sampler || this == ArraySampler;

    public bool IsStruct => !BuiltIn.ContainsKey(ToString());

    public bool IsInteger => Element is "int" or "uint";

    public bool IsNumeric => IsInteger || Element == "float";

    /// <summary>The name in GLSL.</summary>
    public override string ToString()
    {
        string element = Element;
        return Size == 1 ? element : $"{Array.Find(Vectors, vector => vector.Element == element).Prefix}vec{Size}";
    }
}
