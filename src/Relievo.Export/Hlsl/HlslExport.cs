using System.Text.RegularExpressions;

namespace Relievo.Export;

/// <summary>The library as HLSL for shader model 5 and later, and a shader pair that uses it.</summary>
internal sealed partial class HlslExport : ShaderEngine
{
    // A call's arguments, with whatever brackets they hold; and one of them.
    private const string Arguments = @"(?>[^()]|(?<open>\()|(?<-open>\)))*(?(open)(?!))";
    private const string Argument = @"(?>[^(),]|(?(open),|(?!))|(?<open>\()|(?<-open>\)))*(?(open)(?!))";

    private static readonly (string Glsl, string Hlsl)[] Substitutions =
    [
        (@"\bvec([234])\b", "float$1"),
        (@"\bivec([234])\b", "int$1"),
        (@"\bmix\(", "lerp("),
        (@"\bfract\(", "frac("),
        (@"\binversesqrt\(", "rsqrt("),
        (@"\bdFd([xy])\(", "dd$1("),
        ($@"\batan\((?={Argument},)", "atan2("),
        ($@"\btexelFetch\((\w+), ({Arguments})\)", "$1.Load(int3($2))"),
        (@"\btextureLod\(reliefHeightMap,", "reliefHeightMap.SampleLevel(reliefHeightSampler,"),
        (@"\btextureSize\((\w+), 0\)", "reliefMapSize($1)"),

        // Direct3D's older compiler refuses a struct that is filled member by member, and tries to unroll every loop.
        (@"(?m)^( +)(Relief\w+) (\w+);$", "$1$2 $3 = ($2)0;"),
        (@"(?m)^( +)(?=(while \(|for \(|do \{))", "$1[loop] "),
    ];

    public override string Name => "hlsl";

    protected override IEnumerable<ExportFile> MaterialFiles(ExportedMaterial export, ExportedScene scene)
    {
        (string library, List<string> uniforms) = Translate(export.Shader);

        // With the pairs first, the buffer is tightly packed.
        string members = string.Join('\n', uniforms.OrderBy(line => !line.StartsWith("float2", StringComparison.Ordinal))
            .Select(line => "    " + line));
        return
        [
            new("relief.hlsl", ExportText.Template("hlsl-relief.hlsl", ("uniforms", members), ("library", library))),
            new("example.hlsl", export.Template("hlsl-example.hlsl")),
            .. export.Pngs,
            export.SettingsFile,
        ];
    }

    /// <summary>The library without its uniforms, and the declarations of those that are not textures.</summary>
    public static (string Library, List<string> Uniforms) Translate(PortableShader shader)
    {
        string text = Substitutions.Aggregate(shader.Library, (source, pair) => Regex.Replace(source, pair.Glsl, pair.Hlsl));
        return (ExportText.Template("hlsl-size.hlsl") + "\n" + ExportText.WithoutUniforms(text).TrimEnd(),
            [.. Uniform().Matches(text).Select(match => $"{match.Groups[1].Value} {match.Groups[2].Value}")]);
    }

    [GeneratedRegex(@"(?m)^uniform (float.*?;) *(.*)")]
    private static partial Regex Uniform();
}
