namespace Relievo.Benchmarks;

/// <summary>The instructions that a wave runs once for all its lanes: masks, branches, and loads of uniforms.</summary>
internal static class ScalarUnit
{
    public static Action<Wave> Decode(Instruction instruction, IReadOnlyDictionary<string, int> labels)
    {
        string name = instruction.Name[2..];
        return name.Split('_') switch
        {
            ["waitcnt" or "clause" or "nop" or "inst" or "code" or "setprio" or "round" or "denorm", ..] => _ => { }
            ,
            ["endpgm"] => wave => wave.Next = int.MaxValue,
            ["branch"] => Branch("always", labels[instruction.Operands[0]]),
            ["cbranch", string condition] => Branch(condition, labels[instruction.Operands[0]]),
            ["load", _] => Load(instruction, isUniform: false),
            ["buffer", "load", _] => Load(instruction, isUniform: true),
            ["cmp", string relation, string type] => Compare($"{relation}_{type}", instruction[0], instruction[1]),
            ["cmpk", string relation, string type] =>
                Compare($"{relation}_{type}", instruction[0], type == "i32" ? SignExtended(instruction[1]) : instruction[1]),
            ["bitcmp0" or "bitcmp1", "b32"] => TestBit(instruction[0], instruction[1], name[6] == '1'),
            ["mov", "b64"] => MovePair(instruction[0].Register, instruction[1], instruction.Operands[1].Contains('.')),
            ["movk", _] => Compute("mov_b32", instruction[0], SignExtended(instruction[1]), default),
            ["addk" or "mulk", _] => Compute(name.Remove(3, 1), instruction[0], instruction[0], SignExtended(instruction[1])),
            ["cselect", "b32"] => Select(instruction[0].Register, instruction[1], instruction[2]),
            [string logic, "saveexec", "b32"] => SaveExec(logic + "_b32", instruction[0].Register, instruction[1]),
            _ => Compute(name, instruction[0], instruction[1], instruction.Operands.Length > 2 ? instruction[2] : default),
        };
    }

    private static Operand SignExtended(Operand constant) => constant with { Value = (uint)(short)constant.Value };

    private static Action<Wave> Branch(string condition, int target)
    {
        Func<Wave, bool> isTaken = condition switch
        {
            "always" => _ => true,
            "scc0" => wave => !wave.Scc,
            "scc1" => wave => wave.Scc,
            "execz" => wave => wave.Scalar(Wave.Exec) == 0,
            "execnz" => wave => wave.Scalar(Wave.Exec) != 0,
            "vccz" => wave => wave.Scalar(Wave.Vcc) == 0,
            "vccnz" => wave => wave.Scalar(Wave.Vcc) != 0,
            _ => throw new NotSupportedException(),
        };
        return wave => wave.Next = isTaken(wave) ? target : wave.Next;
    }

    private static Action<Wave> Load(Instruction instruction, bool isUniform)
    {
        (Operand target, Operand pointer, Operand offset) = (instruction[0], instruction[1], instruction[2]);
        int further = Operand.Integer(instruction.Modifiers.GetValueOrDefault("offset", "0"));
        return wave =>
        {
            // There is one buffer, so its descriptor need not be read.
            uint[] memory = isUniform ? wave.Bindings.Uniforms : wave.Bindings.Descriptors;
            long first = ((isUniform ? 0 : wave.Scalar(pointer)) + wave.Scalar(offset) + further) / sizeof(uint);
            for (int i = 0; i < target.Count; i++)
            {
                wave.SetScalar(target.Register + i, first + i < memory.Length ? memory[first + i] : 0);
            }
        };
    }

    private static Action<Wave> Compare(string name, Operand a, Operand b)
    {
        Func<uint, uint, bool> holds = Arithmetic.Comparison(name);
        return wave => wave.Scc = holds(wave.Scalar(a), wave.Scalar(b));
    }

    private static Action<Wave> TestBit(Operand bits, Operand index, bool wanted) =>
        wave => wave.Scc = ((wave.Scalar(bits) >> (int)wave.Scalar(index) & 1) != 0) == wanted;

    private static Action<Wave> MovePair(int target, Operand source, bool isDouble) => wave =>
    {
        ulong pair = wave.ReadPair(source, isDouble, lane: 0);
        wave.SetScalar(target, (uint)pair);
        wave.SetScalar(target + 1, (uint)(pair >> 32));
    };

    private static Action<Wave> Select(int target, Operand ifSet, Operand ifClear) =>
        wave => wave.SetScalar(target, wave.Scalar(wave.Scc ? ifSet : ifClear));

    private static Action<Wave> SaveExec(string logic, int saved, Operand mask)
    {
        LaneFunction combine = Arithmetic.Function(logic);
        return wave =>
        {
            uint before = wave.Scalar(Wave.Exec), after = combine(wave.Scalar(mask), before, 0);
            wave.SetScalar(saved, before);
            wave.SetScalar(Wave.Exec, after);
            wave.Scc = after != 0;
        };
    }

    private static Action<Wave> Compute(string name, Operand target, Operand first, Operand second)
    {
        LaneFunction function = Arithmetic.Function(name);
        string verb = name.Split('_')[0];

        // A scalar instruction has two sources, so a bit field's width rides in the upper half of its start.
        bool isField = verb == "bfe";
        Func<uint, uint, uint, bool>? condition = verb switch
        {
            "mov" or "mul" or "bfm" or "brev" or "pack" or "ff1" or "flbit" => null,
            "add" => (a, _, sum) => sum < a,
            "sub" => (a, b, _) => b > a,
            "min" or "max" => (_, b, chosen) => chosen != b,
            _ => (_, _, result) => result != 0,
        };
        return wave =>
        {
            uint a = wave.Scalar(first), b = wave.Scalar(second), result = function(a, b, isField ? b >> 16 : 0);
            wave.SetScalar(target.Register, result);
            wave.Scc = condition?.Invoke(a, b, result) ?? wave.Scc;
        };
    }
}
