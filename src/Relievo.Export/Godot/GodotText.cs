using static Relievo.Export.ExportText;

namespace Relievo.Export;

/// <summary>Values as Godot's text resources spell them.</summary>
internal static class GodotText
{
    public static string Bool(bool value) => value ? "true" : "false";

    public static string Color(Vector3 linear, float alpha = 1)
    {
        IEnumerable<float> encoded =
            new[] { linear.X, linear.Y, linear.Z }.Select(value => MathF.Round(Srgb.FromLinear(value), 5));
        return $"Color({Numbers(encoded.Append(alpha))})";
    }

    public static string Quoted(string text) =>
        $"\"{OneLine(text).Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";

    /// <summary>Godot lists the basis by rows, for column vectors.</summary>
    public static string Transform(Matrix4x4 matrix)
    {
        IEnumerable<float> basis = Enumerable.Range(0, 9).Select(index => matrix[index % 3, index / 3]);
        return $"Transform3D({Numbers([.. basis, matrix.M41, matrix.M42, matrix.M43])})";
    }

    public static string External(string type, string path, string id) =>
        $"[ext_resource type=\"{type}\" path=\"{path}\" id=\"{id}\"]";

    /// <summary>The lines that declare shader includes as external resources.</summary>
    public static IEnumerable<string> IncludeResources(string[] includes) =>
        includes.Select((path, index) => External("ShaderInclude", path, $"include_{index}"));

    /// <summary>The lines by which a resource depends on its <see cref="IncludeResources"/>.</summary>
    public static string IncludeMetadata(string[] includes) =>
        string.Concat(includes.Select((_, index) => $"metadata/shader_include_{index} = ExtResource(\"include_{index}\")\n"));
}
