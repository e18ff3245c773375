using System.Diagnostics;
using System.Text.RegularExpressions;
using Relievo.Direct3D;

namespace Relievo.Tests;

/// <summary>A pass of a ShaderLab file: its name, and its HLSL after that which all passes share.</summary>
internal sealed record UnityPass(string Name, string Code);

/// <summary>
/// Stands in for Unity's shader importer, with a project's real packages. As in Unity, a C preprocessor runs first, and then FXC.
/// </summary>
internal sealed class UrpCompiler
{
    private const string Variable = "RELIEVO_UNITY_PROJECT";
    private const string Urp = "com.unity.render-pipelines.universal", Config = Urp + "-config";

    private readonly string _root, _export, _clang;
    private readonly int _version;

    /// <summary>Skips the test unless the environment names a Unity 6 project that has URP.</summary>
    /// <param name="root">A folder to work in.</param>
    /// <param name="export">The export's folder.</param>
    public UrpCompiler(string root, string export)
    {
        string? project = Environment.GetEnvironmentVariable(Variable);
        Assert.SkipWhen(string.IsNullOrEmpty(project),
            $"Set {Variable} to a Unity 6 project that has the Universal Render Pipeline.");
        _root = root;
        _export = export;
        _clang = Tool.Require("clang");
        foreach (string package in new[] { Urp, Config, "com.unity.render-pipelines.core" })
        {
            CopyIncludes(project, package);
        }

        // URP 17.x comes with Unity 6000.x.
        string manifest = File.ReadAllText(Path.Combine(Find(project, Urp)!, "package.json"));
        _version = 60000000
            + 10000 * int.Parse(Regex.Match(manifest, @"""version"": *""17\.(\d+)").Groups[1].Value, provider: null);
    }

    /// <summary>Macros that Unity defines for the platform.</summary>
    public IReadOnlyList<string> Platform { get; init; } = ["SHADER_TARGET=45"];

    /// <summary>The shader model, such as 5_0.</summary>
    public string Model { get; init; } = "5_0";

    public IReadOnlyList<UnityPass> Passes
    {
        get
        {
            string shader = File.ReadAllText(Path.Combine(_export, "Relief.shader"));
            string shared = Regex.Match(shader, "(?s)HLSLINCLUDE(.*?)ENDHLSL").Groups[1].Value;
            return [.. Regex.Matches(shader, @"(?s)Name ""(\w+)"".*?HLSLPROGRAM(.*?)ENDHLSL")
                .Select(pass => new UnityPass(pass.Groups[1].Value, shared + pass.Groups[2].Value))];
        }
    }

    /// <summary>The sets of keywords that a pass declares. A variant has one of each; "_" stands for none.</summary>
    public List<string[]> Keywords(UnityPass pass) =>
    [
        .. Regex.Matches(Preprocess(pass.Code, []), @"#pragma (multi_compile|shader_feature|dynamic_branch)(\w*)(?: +(\w+))*")
            .Select(pragma => (pragma.Groups[2].Value, pragma.Groups[3].Captures.Select(name => name.Value).ToArray()) switch
            {
                ("_fog", _) => ["_", "FOG_LINEAR", "FOG_EXP", "FOG_EXP2"],
                ("_instancing", _) => ["_", "INSTANCING_ON"],
                (_, [string only]) => ["_", only],
                (_, string[] names) => names,
            }),
    ];

    /// <summary>One stage of a variant, ready for FXC.</summary>
    /// <param name="pass">The pass.</param>
    /// <param name="stage">"vertex" or "fragment".</param>
    /// <param name="keywords">Those that are on.</param>
    /// <param name="edit">Changes the text after the preprocessor.</param>
    public ShaderFile Stage(UnityPass pass, string stage, IReadOnlyCollection<string> keywords, Func<string, string>? edit = null)
    {
        // Unity also lets code test any declared keyword with a plain if.
        string[] declared = [.. Keywords(pass).SelectMany(set => set).Where(keyword => keyword != "_").Distinct()];
        string constants = string.Concat(declared.Except(keywords).Select(keyword => $"static const bool {keyword} = false;\n"));
        string text = Preprocess(constants + pass.Code,
        [
            $"SHADER_STAGE_{stage.ToUpperInvariant()}",
            .. keywords.Where(keyword => keyword != "_"),
            .. declared.Select(keyword => keyword + "_KEYWORD_DECLARED"),
        ]);
        string path = Path.Combine(_root, $"{pass.Name}.{stage}.hlsl");
        File.WriteAllText(path, Regex.Replace(edit?.Invoke(text) ?? text, "(?m)^ *#pragma (?!warning).*", ""));
        string entry = Regex.Match(pass.Code, $@"#pragma {stage} (\w+)").Groups[1].Value;
        return new(path, entry, (stage == "vertex" ? "vs_" : "ps_") + Model, ShaderFile.BackwardsCompatible);
    }

    // A package is either embedded, or in the cache under its name and a hash.
    private static string? Find(string project, string package) => new[] { "Packages", Path.Combine("Library", "PackageCache") }
        .Select(folder => Path.Combine(project, folder)).Where(Directory.Exists).SelectMany(Directory.GetDirectories)
        .FirstOrDefault(folder => Path.GetFileName(folder).Split('@')[0] == package);

    // Unity's preprocessor expands an argument before it pastes it or counts its commas. C's needs one more macro for each.
    private static string ForClang(string text) =>
        Regex.Replace(text, @"(#define SAMPLE_TEXTURE2D_LIGHTMAP) (\w+)", "$1(...) $2(__VA_ARGS__)")
        .Replace("arr##Array", "PASTE(arr, Array)", StringComparison.Ordinal)
        .Replace("#include_with_pragmas", "#include", StringComparison.Ordinal);

    private static void Copy(string from, string to)
    {
        foreach (string file in Directory.EnumerateFiles(from, "*.hlsl", SearchOption.AllDirectories))
        {
            string copy = Path.Combine(to, Path.GetRelativePath(from, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.WriteAllText(copy, ForClang(File.ReadAllText(file)));
        }
    }

    private void CopyIncludes(string project, string package)
    {
        string target = Path.Combine(_root, "Packages", package);
        if (Find(project, package) is string source)
        {
            Copy(source, target);
            return;
        }

        // A project that was never opened has no cache. This package holds only a few numbers.
        Assert.True(package == Config, $"'{project}' has no package {package}.");
        Directory.CreateDirectory(Path.Combine(target, "Runtime"));
        File.WriteAllText(Path.Combine(target, "Runtime", "ShaderConfig.cs.hlsl"), """
            #define MAX_VISIBLE_LIGHT_COUNT_LOW_END_MOBILE 16
            #define MAX_VISIBLE_LIGHT_COUNT_MOBILE 32
            #define MAX_VISIBLE_LIGHT_COUNT_DESKTOP 256
            """);
    }

    private string Preprocess(string code, IEnumerable<string> macros)
    {
        string includes = Path.Combine(_root, "includes"), path = Path.Combine(includes, "pass.hlsl");
        Copy(_export, includes);
        File.WriteAllText(path, "#define PASTE(a, b) a##b\n" + ForClang(code));
        IEnumerable<string> all = [.. macros, .. Platform, "SHADER_API_D3D11", "SHADER_API_DESKTOP", "UNITY_COMPILER_HLSL",
            $"UNITY_VERSION={_version}"];
        ToolResult result = Tool.Run(
            new ProcessStartInfo(_clang, ["-E", "-P", "-w", "-x", "c", "-I", _root, .. all.Select(macro => "-D" + macro), path]));
        Assert.True(result.ExitCode == 0, result.Error);
        return result.Output;
    }
}
