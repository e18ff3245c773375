using System.Text.Json.Nodes;
using Relievo.Direct3D;

namespace Relievo.Tests;

/// <summary>
/// One program uses each construct that a language spells in its own way. What OpenGL computes from its source is the truth for
/// what each compiler computes from the printed text.
/// </summary>
public sealed class ShaderPrinterTests : IDisposable
{
    private const int Count = 32;

    private const string Source = """
        #ifndef WIDE
        #define WIDE 1
        #endif
        #define SCALE (0.5 * 3.0)
        const vec2 BIAS = vec2(0.25, -0.5);

        struct Line {
            vec3 from;
            bool pass;
            bool loop;
        };

        void widen(inout vec4 v, out float old) {
            old = v.w;
            v.zx = v.xy + 1.0;
            v.yw *= 2.0 - old;
            v.ba -= BIAS;
            v.xy = v.yx;
        }

        void twice(inout vec4 v) {
            float old;
            widen(v, old);
            if (old > 0.0) {
                return;
            }
            widen(v, old);
        }

        float firstOver(float x, int limit) {
            if (x < -3.0) {
                return -1.0;
            }
        #if WIDE
            if (limit == 3) {
                return -2.0;
            }
            float growth = 1.5;
        #else
            float growth = 1.0;
        #endif
            for (int i = 0; i < 4; i++) {
                int j = 0;
                while (j < limit) {
                    j++;
                    if (j == 2) {
                        continue;
                    }
                    x += growth;
                    if (x > 9.0) {
                        return x + float(100 * i);
                    }
                }
                x -= 0.25;
            }
        #if WIDE
            if (x > 0.0) {
                return 7.0;
            }
        #endif
            return x;
        }

        vec4 probe(int index) {
            float x = float(index) * 0.37 - 5.0;
            vec4 v = vec4(x, index, index > 9, 0.1 * x);
            twice(v);
            Line line = x > 0.0 ? Line(v.xyz, x < 2.0, x > 1.0) : Line(vec3(x), true, false);
            int steps = 0;
            do {
                steps += 1;
                if (steps == 2) {
                    continue;
                }
                v.x += v[steps & 3];
            } while (steps < index >> 3);

            ivec2 bits = (ivec2(index, 3 * index) & 13 | 2) << steps;
            bits >>= 1;
            bits ^= ivec2(index & 1 << 1 | ~index & 4, - -index);
            vec3 shaped = clamp(line.from, -1.0, 2.0) + step(0.5, v.xyz) + smoothstep(0.0, 4.0, v.yzw)
                + mod(v.xyz, 1.5) * sign(x) / 2.0;
            vec2 chosen = mix(v.xy, v.zw, not(lessThan(v.xy, v.zw))) + mix(v.xy, v.zw, 0.25) + fract(v.yx + 0.003);
            bool test = line.pass && !line.loop || bits == ivec2(bits.x, 2) || any(greaterThan(chosen, vec2(20.0)));
            float angle = atan(x, v.y + 0.1) * inversesqrt(2.0 + abs(x)) + sign(x) / 2.0;
            return vec4(dot(shaped, vec3(1.0, 2.0, 3.0)), firstOver(x, index & 7) * SCALE,
                chosen.x - chosen.y + (test ? 50.0 : angle), bits.x + 3 * bits.y);
        }

        """;

    private static readonly ShaderLibrary Library = ShaderLibrary.Parse(Source, "probe.glsl");

    private readonly ScratchFolder _folder = new();

    [Fact]
    public void GlslComputesTheSame() => AssertSame(OnOpenGl(GlslPrinter.Print(Library)));

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void HlslComputesTheSame(int wide)
    {
        string option = ReliefShaders.Define("WIDE", wide);
        File.WriteAllText(_folder["probe.hlsl"], option + HlslPrinter.Print(Library) + """
            float4 vertexMain(float2 corner : POSITION) : SV_Position { return float4(corner, 0.0, 1.0); }
            float4 pixelMain(float4 place : SV_Position) : SV_Target { return probe(int(place.x)); }
            """);
        AssertSame(Direct3DHost.Draw(
            new ShaderFile(_folder["probe.hlsl"], "vertexMain", "vs_5_0", Direct3DHost.StrictFlags),
            new ShaderFile(_folder["probe.hlsl"], "pixelMain", "ps_5_0", Direct3DHost.StrictFlags),
            new DrawCall(Count, 1, [new("POSITION", 0, 2, [-1, -1, 3, -1, -1, 3])])).Samples, option);
    }

    [Fact]
    public void WgslComputesTheSame()
    {
        EnginePage.Run("wgsl", _folder.Root,
            [new JsonObject { ["name"] = "probe", ["count"] = Count, ["code"] = WgslPrinter.Print(Library, 1) }]);
        AssertSame(EngineCase.Floats<byte>(File.ReadAllBytes(_folder["probe.floats"])));
    }

    public void Dispose() => _folder.Dispose();

    private void AssertSame(float[] values, string option = "") =>
        Assert.Equal(OnOpenGl(option + Source), values, (truth, value) => MathF.Abs(truth - value) <= 1e-3f);

    private float[] OnOpenGl(string library)
    {
        const string Vertex = """
            #version 330 core
            layout(location = 0) in vec3 position;
            void main() { gl_Position = vec4(sign(position.x), -sign(position.z), 0.0, 1.0); }
            """;
        string fragment = $"#version 330 core\n{library}out vec4 color;\nvoid main() {{ color = probe(int(gl_FragCoord.x)); }}";
        var row = new EngineCase("row", new Sheet(TestMaterials.Hills).Seen(EngineCases.Perspective),
            new() { Width = Count, Height = 1 });
        float[] values = new OpenGlHost(_folder.Root, Vertex, fragment).Draw(row, new([], [])).Samples;
        Assert.True(values.Distinct().Count() > 2 * Count, "The program was not run for each pixel.");
        return values;
    }
}
