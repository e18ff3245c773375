using System.Text.Json;
using SharpGLTF.Reflection;
using Gltf = SharpGLTF.Schema2;

namespace Relievo.Export;

/// <summary>
/// The unofficial KHR_materials_displacement, which SharpGLTF does not know. The surface lies at offset + factor × height along
/// the normal, in world units.
/// </summary>
internal sealed class GltfDisplacement : Gltf.ExtensionBase
{
    private const string ExtensionName = "KHR_materials_displacement";
    private const string TextureKey = "displacementGeometryTexture";
    private const string FactorKey = "displacementGeometryFactor";
    private const string OffsetKey = "displacementGeometryOffset";

    private Gltf.TextureInfo? _texture;
    private float? _factor;
    private float? _offset;

    // SharpGLTF writes only the extensions that are registered with it.
    static GltfDisplacement() =>
        Gltf.ExtensionsFactory.RegisterExtension<Gltf.Material, GltfDisplacement>(ExtensionName, _ => new GltfDisplacement());

    /// <summary>Puts the extension on a material, and returns its reference to the height texture.</summary>
    public static Gltf.TextureInfo AddTo(Gltf.Material material, Gltf.Texture height, float factor, float offset)
    {
        var texture = new TextureReference(height);
        material.SetExtension(new GltfDisplacement { _texture = texture, _factor = factor, _offset = offset });
        return texture;
    }

    protected override string GetSchemaName() => ExtensionName;

    protected override void SerializeProperties(Utf8JsonWriter writer)
    {
        base.SerializeProperties(writer);
        SerializePropertyObject(writer, TextureKey, _texture);
        SerializeProperty(writer, FactorKey, _factor);
        SerializeProperty(writer, OffsetKey, _offset);
    }

    // Before it writes a GLB, SharpGLTF copies the model by writing it and reading it back.
    protected override void DeserializeProperty(string jsonPropertyName, ref Utf8JsonReader reader)
    {
        switch (jsonPropertyName)
        {
            case TextureKey:
                _texture = DeserializePropertyValue<Gltf.TextureInfo>(ref reader);
                break;
            case FactorKey:
                _factor = DeserializePropertyValue<float?>(ref reader);
                break;
            case OffsetKey:
                _offset = DeserializePropertyValue<float?>(ref reader);
                break;
            default:
                base.DeserializeProperty(jsonPropertyName, ref reader);
                break;
        }
    }

    // Through these two, SharpGLTF finds the texture's KHR_texture_transform and lists it in extensionsUsed.
    protected override IEnumerable<string> ReflectFieldsNames() => base.ReflectFieldsNames().Append(TextureKey);

    protected override bool TryReflectField(string name, out FieldInfo value)
    {
        if (name != TextureKey)
        {
            return base.TryReflectField(name, out value);
        }

        value = FieldInfo.From(TextureKey, this, extension => extension._texture);
        return true;
    }

    // Only a subclass may set a TextureInfo's index.
    private sealed class TextureReference : Gltf.TextureInfo
    {
        public TextureReference(Gltf.Texture texture) => LogicalTextureIndex = texture.LogicalIndex;
    }
}
