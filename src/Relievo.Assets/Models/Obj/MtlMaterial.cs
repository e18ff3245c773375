namespace Relievo.Assets;

/// <summary>Which program wrote an MTL library, as its first comment tells.</summary>
internal enum MtlExporter
{
    Unknown,

    /// <summary>"# Blender MTL File".</summary>
    OldBlender,

    /// <summary>"# Blender 4.2.0 MTL File".</summary>
    NewBlender,
}

/// <summary>The statements of one <c>newmtl</c>, and the numbers that they give. Keywords are in lower case.</summary>
internal sealed class MtlMaterial(SourceFile library, MtlExporter exporter)
{
    // Blender writes Ns = (1 − roughness)² times this. The old exporter does so from version 2.80.
    private const float NewBlenderMaxExponent = 1000, OldBlenderMaxExponent = 900;

    private readonly Dictionary<string, Statement> _statements = [];

    public SourceFile Library => library;

    /// <summary>Whether Blender wrote it from a Principled BSDF, whose values it puts under the Phong statements.</summary>
    public bool IsPrincipled => exporter switch
    {
        MtlExporter.NewBlender => true,
        MtlExporter.OldBlender => Number("ns") is float exponent && !IsBlenderHardness(exponent),
        _ => false,
    };

    /// <summary>Of two statements with one keyword, the later counts.</summary>
    public void Add(Statement statement) => _statements[statement.Keyword] = statement;

    public MapStatement? Map(string keyword) =>
        _statements.TryGetValue(keyword, out Statement statement) ? new MapStatement(statement) : null;

    /// <summary>A statement's three numbers, or its one number as a grey; null if there is no such statement.</summary>
    public Vector3? Color(string keyword)
    {
        if (!_statements.TryGetValue(keyword, out Statement statement))
        {
            return null;
        }

        float[] numbers = statement.Numbers(minCount: 1);
        Vector3 color = numbers.Length >= 3 ? new Vector3(numbers) : new Vector3(numbers[0]);
        return Vector3.Max(color, Vector3.Zero);
    }

    /// <summary>From Pr, or else from the specular exponent Ns; null if there is neither.</summary>
    public float? Roughness()
    {
        if (Fraction("pr") is float roughness)
        {
            return roughness;
        }

        if (Number("ns") is not float stated)
        {
            return null;
        }

        float exponent = MathF.Max(stated, 0);
        if (IsPrincipled)
        {
            float maxExponent = exporter == MtlExporter.NewBlender ? NewBlenderMaxExponent : OldBlenderMaxExponent;
            return MathF.Max(1 - MathF.Sqrt(exponent / maxExponent), 0);
        }

        // Walter et al. 2007 match a Phong exponent with α = √(2 / (Ns + 2)), and roughness is √α.
        return MathF.Pow(2 / (exponent + 2), 0.25f);
    }

    /// <summary>From Pm, or else as Blender writes it; null if there is neither.</summary>
    public float? Metalness()
    {
        if (Fraction("pm") is float metalness)
        {
            return metalness;
        }

        // Blender marks a metal with one of the illumination models that reflect, and puts its metalness in Ka.
        return IsPrincipled && Number("illum") is 3 or 6 ? Fraction("ka") : null;
    }

    /// <summary>
    /// Before 2.80 Blender wrote a true Phong exponent, (hardness − 1) / 0.51 for a whole hardness up to 511. Multiples of 100
    /// have that form too, but are taken as Principled values: 900, 400, 100 and 0 are roughnesses of 0, ⅓, ⅔ and 1.
    /// </summary>
    private static bool IsBlenderHardness(float exponent)
    {
        const float Tolerance = 1e-3f;
        float hardness = exponent * 0.51f;
        return MathF.Abs(hardness - MathF.Round(hardness)) <= Tolerance && exponent % 100 != 0;
    }

    private float? Fraction(string keyword) => Number(keyword) is float value ? Math.Clamp(value, 0, 1) : null;

    private float? Number(string keyword) =>
        _statements.TryGetValue(keyword, out Statement statement) ? statement.Numbers(minCount: 1)[0] : null;
}
