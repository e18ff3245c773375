using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Words = System.Numerics.Vector<uint>;

namespace Relievo.Benchmarks;

/// <summary>What a wave can read besides its registers.</summary>
/// <param name="Uniforms">The uniform buffer.</param>
/// <param name="Descriptors">The descriptor set.</param>
/// <param name="Textures">By binding.</param>
internal sealed record Bindings(uint[] Uniforms, uint[] Descriptors, MeteredTexture?[] Textures);

/// <summary>The state of 32 pixels that run one instruction at a time, together.</summary>
internal sealed class Wave(Bindings bindings)
{
    public const int Lanes = 32;

    // The special scalar registers, by their numbers in the instruction set. Null reads as zero and ignores writes.
    public const int Vcc = 106, M0 = 124, Null = 125, Exec = 126;

    private static readonly Words LaneBits = new([.. Enumerable.Range(0, Words.Count).Select(lane => 1u << lane)]);

    private readonly uint[] _vectors = new uint[256 * Lanes];
    private readonly uint[] _scalars = new uint[128];
    private readonly uint[] _temporaries = new uint[3 * Lanes];

    public Bindings Bindings => bindings;

    public ReadOnlyMemory<Fragment> Inputs { get; private set; }

    public Memory<Vector4> Outputs { get; private set; }

    /// <summary>The scalar condition code.</summary>
    public bool Scc { get; set; }

    /// <summary>The index of the next instruction.</summary>
    public int Next { get; set; }

    /// <summary>The lanes that vector instructions write.</summary>
    public LaneSet Active => new(_scalars[Exec]);

    /// <summary>The lanes' values as the processor's vectors, which are the parts that <see cref="Write"/> counts.</summary>
    public static ReadOnlySpan<Words> Parts(ReadOnlySpan<uint> lanes) => MemoryMarshal.Cast<uint, Words>(lanes);

    /// <summary>For one part, all ones in each lane whose bit is set in a mask.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words Spread(uint mask, int part) =>
        System.Numerics.Vector.Equals(new Words(mask >> part * Words.Count) & LaneBits, LaneBits);

    /// <summary>The inverse of <see cref="Spread"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Collect(Words lanes, int part) => System.Numerics.Vector.Sum(lanes & LaneBits) << part * Words.Count;

    /// <summary>Writes the active lanes of one part of a register.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(int register, int part, Words values)
    {
        ref Words stored = ref MemoryMarshal.Cast<uint, Words>(Vector(register))[part];
        stored = System.Numerics.Vector.ConditionalSelect(Spread(_scalars[Exec], part), values, stored);
    }

    public void Start(ReadOnlyMemory<Fragment> inputs, Memory<Vector4> outputs)
    {
        (Inputs, Outputs, Next) = (inputs, outputs, 0);
        outputs.Span.Fill(Vector4.NaN);

        // This leaves the descriptor set's address, which the shader is handed in a scalar register, at zero.
        Array.Clear(_scalars);
        _scalars[Exec] = uint.MaxValue;
    }

    public Span<uint> Vector(int register) => _vectors.AsSpan(register * Lanes, Lanes);

    public uint Scalar(int register) => _scalars[register];

    public uint Scalar(Operand operand) => operand.Kind == OperandKind.Constant ? operand.Value : _scalars[operand.Register];

    public void SetScalar(int register, uint value) => _scalars[register] = register == Null ? 0 : value;

    /// <summary>A 64-bit operand, with which the compiler fills two registers at once.</summary>
    public ulong ReadPair(Operand operand, bool isDouble, int lane) => operand.Kind switch
    {
        OperandKind.Vector => Vector(operand.Register)[lane] | (ulong)Vector(operand.Register + 1)[lane] << 32,
        OperandKind.Scalar => Scalar(operand.Register) | (ulong)Scalar(operand.Register + 1) << 32,
        _ => isDouble ? BitConverter.DoubleToUInt64Bits(Arithmetic.Float(operand.Value)) : (ulong)(int)operand.Value,
    };

    /// <summary>Room for one of an instruction's three sources.</summary>
    public Span<uint> Temporary(int source) => _temporaries.AsSpan(source * Lanes, Lanes);

    /// <summary>Each lane's value of an operand, after its modifiers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<uint> Read(Operand operand, int source)
    {
        Span<uint> values = Temporary(source);
        if (operand.Kind != OperandKind.Vector)
        {
            values.Fill((Scalar(operand) & ~operand.Cleared) ^ operand.Flipped);
            return values;
        }

        Span<uint> stored = Vector(operand.Register);
        if ((operand.Cleared | operand.Flipped) == 0)
        {
            return stored;
        }

        for (int lane = 0; lane < Lanes; lane += Words.Count)
        {
            ((new Words(stored[lane..]) & new Words(~operand.Cleared)) ^ new Words(operand.Flipped)).CopyTo(values[lane..]);
        }

        return values;
    }
}

/// <summary>The set bits of a mask, for <c>foreach</c>.</summary>
internal struct LaneSet(uint mask)
{
    public int Current { get; private set; }

    public readonly LaneSet GetEnumerator() => this;

    public bool MoveNext()
    {
        Current = BitOperations.TrailingZeroCount(mask);
        mask &= mask - 1;
        return Current < Wave.Lanes;
    }
}
