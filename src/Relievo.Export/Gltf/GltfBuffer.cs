using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;

namespace Relievo.Export;

/// <summary>A GLB that is being written: its lists of entries and its one binary buffer.</summary>
internal sealed class GltfBuffer
{
    private const int Float = 5126, UnsignedInt = 5125, VertexTarget = 34962, IndexTarget = 34963;

    private readonly List<byte> _binary = [];

    public JsonObject Json { get; } = new() { ["asset"] = new JsonObject { ["version"] = "2.0", ["generator"] = "Relievo" } };

    /// <summary>Appends to one of the file's lists, and returns the entry's index.</summary>
    public int Add(string list, JsonNode entry)
    {
        JsonArray entries = (Json[list] ??= new JsonArray()).AsArray();
        entries.Add(entry);
        return entries.Count - 1;
    }

    /// <summary>Puts an extension on an entry. None is required, so a viewer that lacks one still opens the file.</summary>
    public void Extend(JsonObject entry, string name, JsonObject extension)
    {
        (entry["extensions"] ??= new JsonObject())[name] = extension;
        if (Json["extensionsUsed"]?.AsArray().GetValues<string>().Contains(name) != true)
        {
            Add("extensionsUsed", name);
        }
    }

    public int Image(byte[] png) =>
        Add("images", new JsonObject { ["mimeType"] = "image/png", ["bufferView"] = Add("bufferViews", View(png)) });

    /// <summary>An accessor of indices, or of vectors of floats.</summary>
    public int Accessor<T>(T[] values, Bounds? bounds = null)
        where T : unmanaged
    {
        bool isIndex = typeof(T) == typeof(int);
        JsonObject view = View(MemoryMarshal.AsBytes<T>(values));
        view["target"] = isIndex ? IndexTarget : VertexTarget;
        var accessor = new JsonObject
        {
            ["bufferView"] = Add("bufferViews", view),
            ["componentType"] = isIndex ? UnsignedInt : Float,
            ["count"] = values.Length,
            ["type"] = isIndex ? "SCALAR" : $"VEC{Marshal.SizeOf<T>() / sizeof(float)}",
        };
        if (bounds is { } box)
        {
            (accessor["min"], accessor["max"]) = (ExportText.Array(box.Min), ExportText.Array(box.Max));
        }

        return Add("accessors", accessor);
    }

    public byte[] Finish()
    {
        Add("buffers", new JsonObject { ["byteLength"] = _binary.Count });
        string text = Json.ToJsonString();
        byte[] json = Encoding.ASCII.GetBytes(text.PadRight((text.Length + 3) & ~3));
        return
        [
            .. "glTF"u8, .. BitConverter.GetBytes(2), .. BitConverter.GetBytes(28 + json.Length + _binary.Count),
            .. BitConverter.GetBytes(json.Length), .. "JSON"u8, .. json,
            .. BitConverter.GetBytes(_binary.Count), .. "BIN\0"u8, .. _binary,
        ];
    }

    private JsonObject View(ReadOnlySpan<byte> bytes)
    {
        var view = new JsonObject { ["buffer"] = 0, ["byteOffset"] = _binary.Count, ["byteLength"] = bytes.Length };
        _binary.AddRange(bytes);
        _binary.AddRange(new byte[-bytes.Length & 3]);
        return view;
    }
}
