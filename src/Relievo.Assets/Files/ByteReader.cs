using System.Buffers.Binary;
using System.Text;

namespace Relievo.Assets;

/// <summary>Reads little-endian fields in order. Running past the end is an InvalidDataException, never a wrong value.</summary>
internal ref struct ByteReader(ReadOnlySpan<byte> bytes)
{
    private readonly int _length = bytes.Length;

    public ReadOnlySpan<byte> Rest { get; private set; } = bytes;

    public readonly int Position => _length - Rest.Length;

    public static ByteReader At(ReadOnlySpan<byte> bytes, long position)
    {
        var reader = new ByteReader(bytes);
        reader.Take(position);
        return reader;
    }

    public static int Int32At(ReadOnlySpan<byte> bytes, long position) => At(bytes, position).Int32();

    /// <summary>Fails as reading would, unless there are at least <paramref name="length"/> bytes.</summary>
    public static void Require(ReadOnlySpan<byte> bytes, long length) => At(bytes, length);

    public ReadOnlySpan<byte> Take(long count)
    {
        if (count < 0 || count > Rest.Length)
        {
            throw new InvalidDataException("its data ends too soon");
        }

        ReadOnlySpan<byte> taken = Rest[..(int)count];
        Rest = Rest[(int)count..];
        return taken;
    }

    public byte Byte() => Take(1)[0];

    public ushort UInt16() => BinaryPrimitives.ReadUInt16LittleEndian(Take(2));

    public int Int32() => BinaryPrimitives.ReadInt32LittleEndian(Take(4));

    public long Int64() => BinaryPrimitives.ReadInt64LittleEndian(Take(8));

    /// <summary>The text up to the next <paramref name="end"/>, which is passed over.</summary>
    public string Text(byte end = 0)
    {
        string text = Encoding.UTF8.GetString(Take(Rest.IndexOf(end)));
        Take(1);
        return text;
    }
}
