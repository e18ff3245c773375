using System.Globalization;
using System.Runtime.Serialization.Json;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace Relievo;

/// <summary>
/// An export's settings.json. The JSON is read as XML, by the one parser that .NET Standard has, so that a game needs no other
/// assembly. A value that is missing or of the wrong kind throws <see cref="InvalidDataException"/> when it is read.
/// </summary>
internal sealed class ExportedSettings
{
    public const string HeightSampler = "reliefHeightMap", BlendHeightSampler = "reliefHeightMaps", MaskSampler = "reliefMaskMap";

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

        if (Number("version") != 1)
        {
            throw new InvalidDataException("it was written by a later version of Relievo");
        }

        Edges = Choice<EdgeMode>("edges", null);
        Filter = Choice<TexelFilter>("filter", TexelFilter.Linear);
        Mapping = Choice<MappingMode>("mapping", MappingMode.Uv);
        Space = Choice<MappingSpace>("mappingSpace", MappingSpace.World);
        OpacityCutoff = Find("opacityCutoff")?.Value is null or "" ? null : Number("opacityCutoff");
        if (Find($"textures/{BlendHeightSampler}") is not null)
        {
            float layers = Number($"textures/{BlendHeightSampler}/layers");
            if (layers is not (2 or 3 or 4))
            {
                throw new InvalidDataException("its blend should have 2 to 4 layers");
            }

            LayerCount = (int)layers;
        }
    }

    public string Name => Find("name")?.Value ?? "material";

    public EdgeMode Edges { get; }

    public TexelFilter Filter { get; }

    public MappingMode Mapping { get; }

    public MappingSpace Space { get; }

    public float? OpacityCutoff { get; }

    public bool DoubleSided => Find("doubleSided")?.Value == "true";

    /// <summary>The first material and a blend's further layers.</summary>
    public int LayerCount { get; } = 1;

    public bool IsStacked => Mapping == MappingMode.Triplanar || LayerCount > 1;

    /// <summary>Where a blend's weights come from, which shows in the uniforms that it has; null without a blend.</summary>
    public BlendSource? BlendSource => LayerCount switch
    {
        1 => null,
        _ when Find("uniforms/reliefMaskSize") is not null => Relievo.BlendSource.Mask,
        _ when Find("uniforms/reliefSlopeStarts") is not null => Relievo.BlendSource.Slope,
        _ => Relievo.BlendSource.VertexColors,
    };

    /// <summary>Whether a sampler's file is upside down; null if the settings do not say.</summary>
    public bool? IsBottomRowFirst(string sampler) =>
        Find($"textures/{sampler}/bottomRowFirst") is { } flag ? flag.Value == "true" : null;

    public Matrix3x2 ReadUvTransform()
    {
        float[] values = Numbers("uvTransform", 6);
        return new Matrix3x2(values[0], values[1], values[2], values[3], values[4], values[5]);
    }

    public float[] ReadUniform(string name, int components) => Numbers($"uniforms/{name}", components);

    private XElement? Find(string path) => path.Split('/').Aggregate((XElement?)_root, (parent, key) => parent?.Element(key));

    // Older exports lack the keys that have a default.
    private T Choice<T>(string key, T? ifAbsent)
        where T : struct, Enum
    {
        T? choice = Find(key) is { } element ? Names.Parse<T>(element.Value) : ifAbsent;
        return choice ?? throw new InvalidDataException($"its \"{key}\" should be one of {string.Join(", ", Names.All<T>())}");
    }

    private float Number(string path) => Numbers(path, 1)[0];

    private float[] Numbers(string path, int count)
    {
        float[] numbers = Find(path) switch
        {
            null => [],
            { HasElements: true } list => [.. list.Elements().Select(Parse)],
            XElement single => [Parse(single)],
        };
        if (numbers.Length != count || !numbers.All(float.IsFinite))
        {
            throw new InvalidDataException($"its \"{path}\" should be {(count == 1 ? "a number" : $"{count} numbers")}");
        }

        return numbers;

        static float Parse(XElement item) =>
            float.TryParse(item.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out float number) ? number : float.NaN;
    }
}
