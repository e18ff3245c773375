using Words = System.Numerics.Vector<uint>;

namespace Relievo.Benchmarks;

/// <summary>The instructions that each active lane runs on its own values.</summary>
internal static class VectorUnit
{
    private delegate ReadOnlySpan<uint> Source(Wave wave);

    /// <summary>The clocks that an instruction takes to issue. Interpolation is the host's, whatever the search.</summary>
    public static int Clocks(Instruction instruction) => instruction.Name.Split('_') switch
    {
        [_, "interp", ..] => 0,
        [_, "rcp" or "rsq" or "sqrt" or "log" or "exp" or "sin" or "cos", ..] or [_, "mul", "lo" or "hi", ..] => 4,
        _ => 1,
    };

    public static Action<Wave> Decode(Instruction instruction) => instruction.Name.Split('_')[1..] switch
    {
        ["interp", ..] => Interpolate(instruction[0].Register, instruction.Operands[2]),
        ["cmp" or "cmpx", string relation, string type] => Compare(instruction, $"{relation}_{type}"),
        ["cndmask", _] => Select(instruction),
        ["swap", _] => Swap(instruction[0].Register, instruction[1].Register),
        ["readfirstlane", _] => ReadFirstLane(instruction[0].Register, instruction[1].Register),
        ["lshrrev", "b64"] => ShiftPair(instruction),
        [string verb, "co", ..] => WithCarry(instruction, verb),
        _ => Compute(instruction),
    };

    /// <summary>Writes the first colour target to the wave's outputs. The others only keep the inputs alive.</summary>
    public static Action<Wave> Export(Instruction instruction)
    {
        if (instruction.Operands[0] != "mrt0")
        {
            return _ => { };
        }

        // A channel that the shader leaves undefined is "off".
        int[] registers = [.. instruction.Operands[1..].Select(text => text == "off" ? 0 : Operand.Parse(text).Register)];
        return wave =>
        {
            foreach (int lane in wave.Active)
            {
                for (int channel = 0; channel < registers.Length; channel++)
                {
                    wave.Outputs.Span[lane][channel] = Arithmetic.Float(wave.Vector(registers[channel])[lane]);
                }
            }
        };
    }

    // Both halves of an interpolation give the finished value. The attribute is written as "attr1.z".
    private static Action<Wave> Interpolate(int target, string attribute)
    {
        int component = 4 * (attribute[4] - '0') + "xyzw".IndexOf(attribute[^1]);
        return wave =>
        {
            foreach (int lane in wave.Active)
            {
                wave.Vector(target)[lane] = Arithmetic.Bits(wave.Inputs.Span[lane][component]);
            }
        };
    }

    private static Action<Wave> Compute(Instruction instruction)
    {
        int target = instruction[0].Register;
        WideFunction function = WithOutputModifiers(WideArithmetic.Function(instruction.Name[2..]), instruction);

        // v_fmac adds to its destination.
        Source[] sources = Sources(instruction, instruction.Is("v_fmac") ? [1, 2, 0] : [1, 2, 3]);
        return wave =>
        {
            ReadOnlySpan<Words> a = Wave.Parts(sources[0](wave)), b = Wave.Parts(sources[1](wave)),
                c = Wave.Parts(sources[2](wave));
            for (int part = 0; part < a.Length; part++)
            {
                wave.Write(target, part, function(a[part], b[part], c[part]));
            }
        };
    }

    private static Action<Wave> Compare(Instruction instruction, string name)
    {
        WideFunction holds = WideArithmetic.Comparison(name);
        int target = instruction.Is("v_cmpx") ? Wave.Exec : instruction[0].Register, count = instruction.Operands.Length;
        Source[] sources = Sources(instruction, [count - 2, count - 1]);
        return wave =>
        {
            ReadOnlySpan<Words> a = Wave.Parts(sources[0](wave)), b = Wave.Parts(sources[1](wave));
            uint mask = 0;
            for (int part = 0; part < a.Length; part++)
            {
                mask |= Wave.Collect(holds(a[part], b[part], default), part);
            }

            wave.SetScalar(target, mask & wave.Scalar(Wave.Exec));
        };
    }

    private static Action<Wave> Select(Instruction instruction)
    {
        (int target, Operand choice, Source[] sources) = (instruction[0].Register, instruction[3], Sources(instruction, [1, 2]));
        return wave =>
        {
            ReadOnlySpan<Words> ifClear = Wave.Parts(sources[0](wave)), ifSet = Wave.Parts(sources[1](wave));
            for (int part = 0; part < ifSet.Length; part++)
            {
                wave.Write(
                    target, part, Vector.ConditionalSelect(Wave.Spread(wave.Scalar(choice), part), ifSet[part], ifClear[part]));
            }
        };
    }

    private static Action<Wave> WithCarry(Instruction instruction, string verb)
    {
        (int target, int carryOut) = (instruction[0].Register, instruction[1].Register);
        Operand carryIn = instruction.Operands.Length > 4 ? instruction[4] : default;
        Source[] sources = Sources(instruction, verb == "subrev" ? [3, 2] : [2, 3]);
        long sign = verb == "add" ? 1 : -1;
        return wave =>
        {
            ReadOnlySpan<uint> a = sources[0](wave), b = sources[1](wave);
            uint carries = 0;
            foreach (int lane in wave.Active)
            {
                long result = a[lane] + sign * ((long)b[lane] + (wave.Scalar(carryIn) >> lane & 1));
                wave.Vector(target)[lane] = (uint)result;
                carries |= result != (uint)result ? 1u << lane : 0;
            }

            wave.SetScalar(carryOut, carries);
        };
    }

    private static Action<Wave> Swap(int first, int second) => wave =>
    {
        Span<uint> a = wave.Vector(first), b = wave.Vector(second);
        foreach (int lane in wave.Active)
        {
            (a[lane], b[lane]) = (b[lane], a[lane]);
        }
    };

    private static Action<Wave> ReadFirstLane(int target, int source) => wave =>
        wave.SetScalar(target, wave.Vector(source)[BitOperations.TrailingZeroCount(wave.Scalar(Wave.Exec)) % Wave.Lanes]);

    private static Action<Wave> ShiftPair(Instruction instruction)
    {
        (int target, Source shift, Operand source) = (instruction[0].Register, Sources(instruction, [1])[0], instruction[2]);
        bool isDouble = instruction.Operands[2].Contains('.');
        return wave =>
        {
            ReadOnlySpan<uint> shifts = shift(wave);
            foreach (int lane in wave.Active)
            {
                ulong pair = wave.ReadPair(source, isDouble, lane) >> (int)shifts[lane];
                (wave.Vector(target)[lane], wave.Vector(target + 1)[lane]) = ((uint)pair, (uint)(pair >> 32));
            }
        };
    }

    private static WideFunction WithOutputModifiers(WideFunction function, Instruction instruction)
    {
        IReadOnlyDictionary<string, string> modifiers = instruction.Modifiers;
        float scale = (float)Operand.Integer(modifiers.GetValueOrDefault("mul", "1"))
            / Operand.Integer(modifiers.GetValueOrDefault("div", "1"));
        bool clamps = modifiers.ContainsKey("clamp");
        if (modifiers.GetValueOrDefault("dst_sel", "DWORD") != "DWORD" || (clamps && !instruction.Name.Contains("_f32")))
        {
            throw new NotSupportedException();
        }

        return scale == 1 && !clamps ? function : (a, b, c) =>
        {
            Vector<float> result = scale * WideArithmetic.Float(function(a, b, c));
            return WideArithmetic.Bits(clamps ? Vector.Min(Vector.MaxNumber(result, default), Vector<float>.One) : result);
        };
    }

    /// <summary>Readers of the operands at some positions. Those that the instruction lacks read as zero.</summary>
    private static Source[] Sources(Instruction instruction, int[] positions) => [.. positions.Select((position, slot) =>
    {
        Operand operand = position < instruction.Operands.Length ? instruction[position] : default;
        if (slot == 0 && instruction.Modifiers.ContainsKey("row_mask"))
        {
            return FromQuad(operand, instruction.Modifiers.GetValueOrDefault("quad_perm") ?? throw new NotSupportedException());
        }

        string part = instruction.Modifiers.GetValueOrDefault($"src{slot}_sel", "DWORD");
        return part == "DWORD" ? wave => wave.Read(operand, slot) : PartOf(operand, slot, part);
    })];

    // Derivatives read a neighbour in the 2×2 quad. The permutation is written as "[1,1,3,3]".
    private static Source FromQuad(Operand operand, string permutation) => wave =>
    {
        ReadOnlySpan<uint> own = wave.Read(operand, 1);
        Span<uint> values = wave.Temporary(0);
        for (int lane = 0; lane < Wave.Lanes; lane++)
        {
            values[lane] = own[(lane & ~3) + permutation[1 + 2 * (lane & 3)] - '0'];
        }

        return values;
    };

    // The part is written as "BYTE_2" or "WORD_1".
    private static Source PartOf(Operand operand, int slot, string part) => wave =>
    {
        int width = part[0] == 'B' ? 8 : 16;
        ReadOnlySpan<uint> whole = wave.Read(operand, slot);
        Span<uint> values = wave.Temporary(slot);
        for (int lane = 0; lane < Wave.Lanes; lane++)
        {
            values[lane] = (whole[lane] >> width * (part[^1] - '0')) & ((1u << width) - 1);
        }

        return values;
    };
}
