namespace Relievo.Benchmarks;

/// <summary>What a shader's waves executed, as means, and what its pixels returned.</summary>
/// <param name="Vector">Vector instructions. Those that run at a quarter of the rate count four times.</param>
/// <param name="Texture">Texture instructions.</param>
/// <param name="Registers">Vector registers. Up to 32 keep the chip full of waves, and 64 leave room for half.</param>
/// <param name="Outputs">One for each fragment; NaN where it was discarded.</param>
/// <param name="Profile">Makes the disassembly with its counts.</param>
internal sealed record Reading(double Vector, double Texture, int Registers, Vector4[] Outputs, Func<string> Profile)
{
    public double Cost => CostOf(Vector, Texture);

    /// <summary>In a clock, a compute unit does arithmetic for 64 pixels and filters a texture for 4.</summary>
    public static double CostOf(double vector, double texture) => vector + 16 * texture;
}

/// <summary>
/// Counts what a fragment shader costs a GPU, without one: compiles it to RDNA 2 machine code, and runs that on waves of 32
/// pixels, each until its slowest pixel is done. It knows nothing of caches and latency, so a cost is not a time.
/// </summary>
internal sealed class GpuMeter
{
    // The values are never computed. They need only be ones that the linker can neither fold nor merge.
    private const string VertexStage = """
        layout(location = 0) out vec4 meterInputs[2];
        void main() {
            gl_Position = vec4(gl_VertexIndex, gl_InstanceIndex, 0, 1);
            meterInputs[0] = exp2(gl_Position.x + vec4(1, 2, 3, 4));
            meterInputs[1] = exp2(gl_Position.y + vec4(1, 2, 3, 4));
        }
        """;

    // Passing the inputs on keeps them in their slots, and in registers throughout, as a material that is lit afterwards does.
    private const string Main = """

        layout(location = 0) in vec4 meterInputs[2];
        layout(location = 0) out vec4 meterOutputs[3];
        void main() {
            meterOutputs[0] = shade(meterInputs[0].xyz, meterInputs[1].xyz, vec2(meterInputs[0].w, meterInputs[1].w));
            meterOutputs[1] = meterInputs[0];
            meterOutputs[2] = meterInputs[1];
        }
        """;

    private readonly RadeonCompiler _compiler = new(Glslang.Compile(VertexStage, "vert").Code);
    private readonly Dictionary<string, (SpirvModule Module, MachineCode Code, int Registers)> _compiled = [];

    /// <param name="shader">What to run.</param>
    /// <param name="fragments">Whole waves, each of eight 2×2 quads.</param>
    public Reading Measure(MeteredShader shader, Fragment[] fragments)
    {
        (SpirvModule module, MachineCode code, int registers) = Compile(shader.Source);
        Bindings bindings = Bind(module, shader);
        var outputs = new Vector4[fragments.Length];
        int waves = fragments.Length / Wave.Lanes, workers = Environment.ProcessorCount;
        long[][] counts = Concurrent(workers, worker =>
        {
            (var wave, var runs) = (new Wave(bindings), new long[code.Length]);
            for (int first = worker * Wave.Lanes; first < fragments.Length; first += workers * Wave.Lanes)
            {
                wave.Start(fragments.AsMemory(first, Wave.Lanes), outputs.AsMemory(first, Wave.Lanes));
                code.Run(wave, runs);
            }

            return runs;
        });

        double[] meanRuns = [.. Enumerable.Range(0, code.Length).Select(i => (double)counts.Sum(runs => runs[i]) / waves)];
        (double vector, double texture) = code.Count(meanRuns, ..);
        return new Reading(vector, texture, registers, outputs, () => code.Profile(meanRuns));
    }

    // Unlike Parallel.For, this throws a failure as it is, not wrapped.
    private static T[] Concurrent<T>(int count, Func<int, T> work) =>
        Task.WhenAll(Enumerable.Range(0, count).Select(index => Task.Run(() => work(index)))).GetAwaiter().GetResult();

    private static Bindings Bind(SpirvModule module, MeteredShader shader)
    {
        var uniforms = new uint[module.Uniforms.Select(slot => slot.Offset / sizeof(uint)).DefaultIfEmpty().Max() + 4];
        foreach (UniformSlot slot in module.Uniforms)
        {
            foreach ((int i, float value) in shader.Uniforms.GetValueOrDefault(slot.Name, []).Take(4).Index())
            {
                uniforms[slot.Offset / sizeof(uint) + i] = slot.IsFloat ? Arithmetic.Bits(value) : (uint)(int)value;
            }
        }

        var textures = new MeteredTexture?[Glslang.UniformBinding];
        foreach ((string name, int binding) in module.Samplers)
        {
            textures[binding] = shader.Textures.GetValueOrDefault(name);
        }

        return new Bindings(uniforms, TextureUnit.Descriptors(textures), textures);
    }

    private (SpirvModule, MachineCode, int) Compile(string source)
    {
        if (!_compiled.TryGetValue(source, out (SpirvModule, MachineCode, int) compiled))
        {
            SpirvModule module = Glslang.Compile(source + Main, "frag");
            (string listing, int registers) = _compiler.Compile(module.Code);
            _compiled[source] = compiled = (module, new MachineCode(listing), registers);
        }

        return compiled;
    }
}
