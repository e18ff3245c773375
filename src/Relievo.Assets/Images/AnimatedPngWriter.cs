using System.Buffers.Binary;

namespace Relievo.Assets;

/// <summary>
/// Writes a looping animated PNG (PNG specification, third edition) frame by frame, holding only one in memory.
/// Disposing of it before <see cref="Finish"/> leaves no file.
/// </summary>
internal sealed class AnimatedPngWriter : IDisposable
{
    private readonly AtomicFile _file;
    private readonly uint _delay;
    private (int Width, int Height, int Channels) _shape;
    private uint _frames;
    private uint _sequence;

    public AnimatedPngWriter(string path, double framesPerSecond)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(framesPerSecond);

        // A delay is a fraction of two 16-bit numbers. Scaling by a power of ten keeps rates such as 24 and 29.97 exact.
        double scale = Math.Clamp(Math.Pow(10, Math.Floor(Math.Log10(ushort.MaxValue / framesPerSecond))), 1, 10_000);
        _delay = (uint)scale << 16 | (uint)Math.Clamp(Math.Round(framesPerSecond * scale), 1, ushort.MaxValue);
        _file = new AtomicFile(path);
    }

    public void Add(PixelImage<byte> frame)
    {
        if (_frames == 0)
        {
            _shape = (frame.Width, frame.Height, frame.Channels);
        }
        else if (_shape != (frame.Width, frame.Height, frame.Channels))
        {
            throw new ArgumentException("Every frame must have the size and channels of the first.", nameof(frame));
        }

        byte[] still = ImageFiles.EncodePng(frame);
        _file.Append(stream =>
        {
            if (_frames == 0)
            {
                stream.Write(still, 0, PngChunks.PreambleLength);
                WriteAnimationControl(stream);
                OwnOutput.WritePngMark(stream);
            }

            // The whole canvas at no offset; the last two bytes say to keep it afterwards and to replace rather than blend.
            PngChunks.Write(stream, "fcTL"u8, [_sequence++, (uint)frame.Width, (uint)frame.Height, 0, 0, _delay], [0, 0]);
            CopyImageData(still, stream);
        });
        _frames++;
    }

    public void Finish()
    {
        if (_frames == 0)
        {
            throw new InvalidOperationException("An animation needs a frame.");
        }

        _file.Append(stream =>
        {
            PngChunks.Write(stream, "IEND"u8, [], []);
            stream.Position = PngChunks.PreambleLength;
            WriteAnimationControl(stream);
        });
        _file.Commit();
    }

    public void Dispose() => _file.Dispose();

    /// <summary>Copies a still PNG's IDAT chunks: unchanged for the first frame, and as fdAT chunks for the others.</summary>
    private void CopyImageData(ReadOnlySpan<byte> still, Stream stream)
    {
        ReadOnlySpan<byte> rest = still[PngChunks.PreambleLength..];
        while (!rest.IsEmpty)
        {
            int length = BinaryPrimitives.ReadInt32BigEndian(rest);
            ReadOnlySpan<byte> content = rest.Slice(PngChunks.ContentOffset, length);
            bool isImageData = rest[4..].StartsWith("IDAT"u8);
            if (isImageData && _frames == 0)
            {
                PngChunks.Write(stream, "IDAT"u8, [], content);
            }
            else if (isImageData)
            {
                PngChunks.Write(stream, "fdAT"u8, [_sequence++], content);
            }

            rest = rest[(length + PngChunks.Overhead)..];
        }
    }

    // The frame count, then the number of plays: 0 is for ever.
    private void WriteAnimationControl(Stream stream) => PngChunks.Write(stream, "acTL"u8, [_frames, 0], []);
}
