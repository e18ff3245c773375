using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Relievo.Benchmarks;

/// <summary>Where a uniform lies in the uniform buffer, in bytes.</summary>
internal readonly record struct UniformSlot(string Name, int Offset, bool IsFloat);

/// <summary>A shader stage as SPIR-V, with the places of the uniforms and samplers that it uses.</summary>
internal sealed record SpirvModule(
    byte[] Code, IReadOnlyList<UniformSlot> Uniforms, IReadOnlyList<(string Name, int Binding)> Samplers);

/// <summary>Compiles OpenGL's GLSL for Vulkan, with Khronos's reference compiler.</summary>
internal static partial class Glslang
{
    /// <summary>The binding of the buffer that gathers the loose uniforms. Samplers take those below it.</summary>
    public const int UniformBinding = 15;

    // OpenGL's codes for float, vec2, vec3 and vec4, in which the reflection gives types.
    private static readonly string[] FloatTypes = ["1406", "8b50", "8b51", "8b52"];

    /// <param name="source">GLSL 4.50, without the version line.</param>
    /// <param name="stage"><c>vert</c> or <c>frag</c>.</param>
    public static SpirvModule Compile(string source, string stage)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("relievo-meter");
        try
        {
            File.WriteAllText(Path.Combine(folder.FullName, "shader." + stage), "#version 450\n#line 1\n" + source);
            string report = Run(
                folder.FullName,
                $"-V -R -q --auto-map-bindings --set-default-uniform-block Loose 0 {UniformBinding} "
                + $"shader.{stage} -o shader.spv");
            List<UniformSlot> uniforms = [];
            List<(string, int)> samplers = [];
            foreach (GroupCollection line in ReflectedUniform().Matches(report).Select(match => match.Groups))
            {
                int Number(string group) => int.Parse(line[group].Value, CultureInfo.InvariantCulture);
                if (line["type"].Value == "ffffffff")
                {
                    continue;
                }

                string name = line["name"].Value.Replace("Loose.", "", StringComparison.Ordinal);
                if (Number("offset") >= 0)
                {
                    uniforms.Add(new UniformSlot(name, Number("offset"), FloatTypes.Contains(line["type"].Value)));
                }
                else if (Number("binding") >= 0)
                {
                    samplers.Add((name, Number("binding")));
                }
            }

            return new SpirvModule(File.ReadAllBytes(Path.Combine(folder.FullName, "shader.spv")), uniforms, samplers);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static string Run(string folder, string arguments)
    {
        try
        {
            using Process process = Process.Start(
                new ProcessStartInfo("glslangValidator", arguments)
                { WorkingDirectory = folder, RedirectStandardOutput = true })!;
            string report = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? report : throw new InputException("the shader does not compile:\n" + report.Trim());
        }
        catch (Win32Exception)
        {
            throw new MeterException("glslangValidator is not installed (on Debian: glslang-tools).");
        }
    }

    [GeneratedRegex(
        @"^(?<name>\S+): offset (?<offset>-?\d+), type (?<type>\w+),.* binding (?<binding>-?\d+)", RegexOptions.Multiline)]
    private static partial Regex ReflectedUniform();
}
