using System.Globalization;
using System.Runtime.Serialization.Json;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace Relievo;

/// <summary>
/// What a ray cast needs of an export's settings.json. The JSON is read as XML, by the one parser that .NET Standard has, so
/// that a game needs no other assembly.
/// </summary>
internal sealed class ExportedSettings
{
    private readonly XElement _root;

    /// <exception cref="InvalidDataException">The text is not such a file.</exception>
    public ExportedSettings(string json)
    {
        try
        {
            using XmlReader reader =
                JsonReaderWriterFactory.CreateJsonReader(Encoding.UTF8.GetBytes(json), XmlDictionaryReaderQuotas.Max);
            _root = XElement.Load(reader);
        }
        catch (Exception failure) when (failure is XmlException or InvalidOperationException)
        {
            throw new InvalidDataException("it is not JSON", failure);
        }

        if (Numbers("version", 1)[0] != 1)
        {
            throw new InvalidDataException("it was written by a later version of Relievo");
        }

        (float[] size, float[] map) = (Numbers("uniforms/reliefSize", 2), Numbers("uvTransform", 6));
        (Size, UvTransform) = (new Vector2(size[0], size[1]), new Matrix3x2(map[0], map[1], map[2], map[3], map[4], map[5]));
        (Depth, Level) = (Numbers("uniforms/reliefDepth", 1)[0], Numbers("uniforms/reliefLevel", 1)[0]);
        Edges = Names.Parse<EdgeMode>(Find("edges")?.Value ?? "")
            ?? throw new InvalidDataException("its \"edges\" is no edge mode");
        Filter = Names.Parse<TexelFilter>(Find("filter")?.Value ?? "linear")
            ?? throw new InvalidDataException("its \"filter\" is neither linear nor nearest");
        OpacityCutoff = Find("opacityCutoff")?.Value is null or "" ? null : Numbers("opacityCutoff", 1)[0];
    }

    public string Name => Find("name")?.Value ?? "material";

    public Vector2 Size { get; }

    public Matrix3x2 UvTransform { get; }

    public float Depth { get; }

    public float Level { get; }

    public EdgeMode Edges { get; }

    public TexelFilter Filter { get; }

    public float? OpacityCutoff { get; }

    public bool DoubleSided => Find("doubleSided")?.Value == "true";

    /// <summary>Whether the height map's file is upside down; null if the settings do not say.</summary>
    public bool? BottomRowFirst => Find("textures/reliefHeightMap/bottomRowFirst") is { } flag ? flag.Value == "true" : null;

    private XElement? Find(string path) => path.Split('/').Aggregate((XElement?)_root, (parent, key) => parent?.Element(key));

    private float[] Numbers(string path, int count)
    {
        XElement? value = Find(path);
        IEnumerable<XElement> items = value is null ? [] : value.HasElements ? value.Elements() : [value];
        float[] numbers = [.. items.Select(item =>
            float.TryParse(item.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out float number) ? number : float.NaN)];
        return numbers.Length == count && numbers.All(float.IsFinite)
            ? numbers
            : throw new InvalidDataException($"its \"{path}\" should be {(count == 1 ? "a number" : $"{count} numbers")}");
    }
}
