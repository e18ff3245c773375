using System.Text;

namespace Relievo.Benchmarks;

/// <summary>A fragment shader's disassembly, decoded once so that waves can run it.</summary>
internal sealed class MachineCode
{
    // Far beyond the 16,384 layers that a search can be asked for.
    private const int MostInstructionsAWave = 10_000_000;

    private readonly Dictionary<string, int> _labels = [];
    private readonly Step[] _steps;

    public MachineCode(string listing)
    {
        List<string> lines = [];
        foreach (string line in listing.Split('\n').Select(line => line.Split(';')[0].Trim()).TakeWhile(line => line != ""))
        {
            if (line is [.. string label, ':'])
            {
                _labels[label] = lines.Count;
            }
            else
            {
                lines.Add(line);
            }
        }

        _steps = lines.Count > 0 ? [.. lines.Select(Decode)] : throw new MeterException("this build of Mesa cannot disassemble.");
    }

    public int Length => _steps.Length;

    /// <summary>Runs a wave to its end, and adds to each instruction's count of runs.</summary>
    public void Run(Wave wave, long[] runs)
    {
        for (int executed = 0; wave.Next < _steps.Length; executed++)
        {
            if (executed == MostInstructionsAWave)
            {
                throw new InputException($"the shader has not ended after {MostInstructionsAWave:N0} instructions.");
            }

            runs[wave.Next]++;
            _steps[wave.Next++].Run(wave);
        }
    }

    /// <summary>The vector and texture instructions of a wave that runs each instruction so many times.</summary>
    public (double Vector, double Texture) Count(double[] runs, Range range) => (
        _steps[range].Zip(runs[range], (step, times) => step.VectorClocks * times).Sum(),
        _steps[range].Zip(runs[range], (step, times) => step.IsTexture ? times : 0).Sum());

    /// <summary>The disassembly, with how often a wave runs each instruction and what each block costs it.</summary>
    public string Profile(double[] runs)
    {
        var text = new StringBuilder();
        KeyValuePair<string, int>[] blocks = [.. _labels, new("", _steps.Length)];
        foreach (((string label, int start), (_, int end)) in blocks.Zip(blocks.Skip(1)))
        {
            (double vector, double texture) = Count(runs, start..end);
            text.AppendLine(null, $"{label}: cost {Reading.CostOf(vector, texture):0.0}");
            for (int i = start; i < end; i++)
            {
                text.AppendLine(null, $"{runs[i],10:0.00}  {_steps[i].Text}");
            }
        }

        return text.ToString();
    }

    private Step Decode(string line)
    {
        try
        {
            var instruction = Instruction.Parse(line);
            return instruction.Name.Split('_')[0] switch
            {
                "s" => new Step(line, ScalarUnit.Decode(instruction, _labels)),
                "v" => new Step(line, VectorUnit.Decode(instruction), VectorUnit.Clocks(instruction)),
                "exp" => new Step(line, VectorUnit.Export(instruction)),
                "image" => new Step(line, new TextureUnit(instruction).Run, IsTexture: true),
                _ => throw new NotSupportedException(),
            };
        }
        catch (Exception failure) when (failure is NotSupportedException or FormatException or IndexOutOfRangeException)
        {
            throw new MeterException($"the meter does not know the instruction '{line}'. Most take one line in Arithmetic.cs.");
        }
    }

    private readonly record struct Step(string Text, Action<Wave> Run, int VectorClocks = 0, bool IsTexture = false);
}
