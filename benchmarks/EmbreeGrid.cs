using System.Runtime.InteropServices;

namespace Relievo.Benchmarks;

/// <summary>
/// A height field as Embree 3's grid geometry, one vertex a texel, with a set of rays laid out beforehand for each of its calls.
/// </summary>
internal sealed unsafe partial class EmbreeGrid : IDisposable
{
    private const string Library = "libembree3.so.3";
    private const int GridGeometry = 2, VertexBuffer = 1, GridBuffer = 8, Float3Format = 0x9003, GridFormat = 0xA001;

    // An RTCRayHit is 20 words, and an RTCRayHit8 has each of them eight times over.
    private const int Words = 20, Direction = 4, Far = 8, Mask = 9, GeometryId = 18, Lanes = 8;

    private readonly nint _device, _geometry;
    private readonly int _count;
    private readonly float* _singles, _packets;
    private readonly long* _bytes = (long*)NativeMemory.AllocZeroed(sizeof(long));
    private nint _scene;

    /// <param name="field">The heights.</param>
    /// <param name="rays">A multiple of eight.</param>
    public EmbreeGrid(HeightField field, ReliefRay[] rays)
    {
        _device = rtcNewDevice("threads=1");
        rtcSetDeviceMemoryMonitorFunction(_device, &Count, _bytes);
        _geometry = rtcNewGeometry(_device, GridGeometry);
        var vertices =
            (Vector3*)rtcSetNewGeometryBuffer(_geometry, VertexBuffer, 0, Float3Format, 12, (nuint)field.Samples.Length);
        for (int i = 0; i < field.Samples.Length; i++)
        {
            vertices[i] = InMetres(
                new((i % field.Width + 0.5f) / field.Width, (i / field.Width + 0.5f) / field.Height, field.Samples[i] / 65535f));
        }

        var grid = (int*)rtcSetNewGeometryBuffer(_geometry, GridBuffer, 0, GridFormat, 12, 1);
        (grid[0], grid[1], grid[2]) = (0, field.Width, field.Width | field.Height << 16);
        rtcCommitGeometry(_geometry);
        Rebuild();
        Bytes = *_bytes;

        _count = rays.Length;
        _singles = (float*)NativeMemory.AlignedAlloc((nuint)(2 * _count * Words * sizeof(float)), 64);
        _packets = _singles + _count * Words;
        for (int i = 0; i < _count; i++)
        {
            var words = new Span<float>(_singles + i * Words, Words);
            words.Clear();
            InMetres(rays[i].Start).CopyTo(words);
            InMetres(rays[i].Delta).CopyTo(words[Direction..]);
            words[Mask] = words[GeometryId] = BitConverter.Int32BitsToSingle(-1);
            for (int word = 0; word < Words; word++)
            {
                _packets[(i / Lanes * Words + word) * Lanes + i % Lanes] = words[word];
            }
        }
    }

    public static bool IsInstalled { get; } = NativeLibrary.TryLoad(Library, out _);

    /// <summary>The vertices and the hierarchy, as Embree reports them.</summary>
    public long Bytes { get; }

    /// <summary>The share of a ray before its hit, after <see cref="TraceSingly"/> or <see cref="TraceStream"/>.</summary>
    public float HitTime(int ray) => _singles[ray * Words + Far];

    /// <summary>Builds the hierarchy over vertices that are already in place.</summary>
    public void Rebuild()
    {
        if (_scene != 0)
        {
            rtcReleaseScene(_scene);
        }

        _scene = rtcNewScene(_device);
        _ = rtcAttachGeometry(_scene, _geometry);
        rtcCommitScene(_scene);
    }

    public void TraceSingly()
    {
        var context = new Context();
        for (float* ray = _singles; ray < _packets; ray += Words)
        {
            ray[Far] = 1;
            rtcIntersect1(_scene, &context, ray);
        }
    }

    public void TracePackets()
    {
        var context = new Context();
        int* space = stackalloc int[2 * Lanes], valid = (int*)((nint)space + 31 & ~31);
        new Span<int>(valid, Lanes).Fill(-1);
        for (float* packet = _packets; packet < _packets + _count * Words; packet += Lanes * Words)
        {
            new Span<float>(packet + Lanes * Far, Lanes).Fill(1);
            rtcIntersect8(valid, _scene, &context, packet);
        }
    }

    public void TraceStream()
    {
        const int Length = 256;
        var context = new Context();
        for (int first = 0; first < _count; first += Length)
        {
            int length = Math.Min(Length, _count - first);
            for (int i = first; i < first + length; i++)
            {
                _singles[i * Words + Far] = 1;
            }

            rtcIntersect1M(_scene, &context, _singles + first * Words, (uint)length, Words * sizeof(float));
        }
    }

    public void Dispose()
    {
        rtcReleaseScene(_scene);
        rtcReleaseGeometry(_geometry);
        rtcReleaseDevice(_device);
        NativeMemory.AlignedFree(_singles);
        NativeMemory.Free(_bytes);
    }

    // The hierarchy's builder weighs boxes by their area, so it gets the true proportions.
    private static Vector3 InMetres(Vector3 uvh) => uvh with { Z = uvh.Z * Standard.Depth };

    [UnmanagedCallersOnly]
    private static byte Count(long* total, nint bytes, byte afterwards)
    {
        Interlocked.Add(ref *total, bytes);
        return 1;
    }

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint rtcNewDevice(string configuration);

    [LibraryImport(Library)]
    private static partial void rtcSetDeviceMemoryMonitorFunction(
        nint device, delegate* unmanaged<long*, nint, byte, byte> monitor, long* total);

    [LibraryImport(Library)]
    private static partial nint rtcNewGeometry(nint device, int type);

    [LibraryImport(Library)]
    private static partial void* rtcSetNewGeometryBuffer(
        nint geometry, int type, uint slot, int format, nuint stride, nuint count);

    [LibraryImport(Library)]
    private static partial void rtcCommitGeometry(nint geometry);

    [LibraryImport(Library)]
    private static partial nint rtcNewScene(nint device);

    [LibraryImport(Library)]
    private static partial uint rtcAttachGeometry(nint scene, nint geometry);

    [LibraryImport(Library)]
    private static partial void rtcCommitScene(nint scene);

    // Without the runtime's transition, a call costs what it would from C.
    [LibraryImport(Library), SuppressGCTransition]
    private static partial void rtcIntersect1(nint scene, Context* context, float* ray);

    [LibraryImport(Library), SuppressGCTransition]
    private static partial void rtcIntersect8(int* valid, nint scene, Context* context, float* packet);

    [LibraryImport(Library)]
    private static partial void rtcIntersect1M(nint scene, Context* context, float* rays, uint count, nuint stride);

    [LibraryImport(Library)]
    private static partial void rtcReleaseScene(nint scene);

    [LibraryImport(Library)]
    private static partial void rtcReleaseGeometry(nint geometry);

    [LibraryImport(Library)]
    private static partial void rtcReleaseDevice(nint device);

    /// <summary>RTCIntersectContext, for incoherent rays outside any instance.</summary>
    private readonly record struct Context(int Flags, nint Filter, int Instance)
    {
        public Context()
            : this(0, 0, -1)
        {
        }
    }
}
