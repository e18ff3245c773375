using System.Globalization;

namespace Relievo.Assets;

/// <summary>Reads the polygons of a Wavefront OBJ file into one mesh for each material.</summary>
internal sealed class ObjReader
{
    private readonly List<Vector3> _positions = [], _normals = [], _colors = [];
    private readonly List<Vector2> _uvs = [];
    private readonly OrderedDictionary<(string Material, bool HasUvs), Faces> _parts = [];
    private readonly List<Statement> _libraries = [];
    private readonly List<int> _triangles = [];
    private readonly OrderedDictionary<string, (int FirstLine, int Count)> _mended = [];
    private (string Material, string? Name, int Smoothing) _current = ("", null, -1);
    private bool _colored;
    private long _triangleCount;

    public static Model Read(ModelSource source)
    {
        var reader = new ObjReader();
        foreach (Statement statement in Statement.All(source.Path, TextFiles.Decode(source.Folder.Model.Read())))
        {
            reader.Take(statement);
        }

        foreach ((string fault, (int line, int count)) in reader._mended)
        {
            source.Warn?.Invoke($"'{source.Path}' line {line}{(count > 1 ? $" and {count - 1} more" : "")}: {fault}.");
        }

        // Without these statements no material is used, so a library that was left behind does not matter.
        var library = new MtlReader(source);
        if (source.WithMaterials && reader._parts.Keys.Any(key => key.Material != ""))
        {
            reader._libraries.ForEach(library.Read);
        }

        return new Model([.. reader._parts.Select(pair =>
        {
            (Material material, bool needsDepth) = library.Create(pair.Key.Material);
            return new ModelPart(reader.Build(pair.Value), material)
            {
                HasUvs = pair.Key.HasUvs,
                StatesDepth = material.HasRelief && !needsDepth,
            };
        })]);
    }

    private void Take(Statement statement)
    {
        switch (statement.Keyword)
        {
            case "v":
                float[] numbers = statement.Numbers(3);
                _positions.Add(new Vector3(numbers));
                _colors.Add(numbers.Length >= 6 ? new Vector3(numbers.AsSpan(3)) : new Vector3(-1));
                _colored |= numbers.Length >= 6;
                break;
            case "vt":
                float[] uv = statement.Numbers(1);
                _uvs.Add(new Vector2(uv[0], 1 - uv.ElementAtOrDefault(1)));
                break;
            case "vn" when statement.HasNonFinite:
                Mend(statement, "a normal is NaN or infinite, so any face that uses it gets its own");
                _normals.Add(default);
                break;
            case "vn":
                _normals.Add(VertexNormals.Unit(new Vector3(statement.Numbers(3)), default));
                break;
            case "f":
                TakeFace(statement);
                break;
            case "o" or "g" when statement.Rest != "":
                _current.Name = statement.Rest;
                break;
            case "s":
                string group = statement.Words.FirstOrDefault("off").ToLowerInvariant();
                _current.Smoothing = int.TryParse(group, CultureInfo.InvariantCulture, out int number) ? number
                    : group == "off" ? 0 : 1;
                break;
            case "usemtl":
                _current.Material = statement.Rest;
                break;
            case "mtllib":
                _libraries.Add(statement);
                break;
        }
    }

    private void Mend(Statement statement, string fault) =>
        _mended[fault] = _mended.TryGetValue(fault, out (int FirstLine, int Count) seen)
            ? (seen.FirstLine, seen.Count + 1)
            : (statement.Line, 1);

    private void TakeFace(Statement statement)
    {
        Corner[] corners = Array.ConvertAll(statement.Words, word => word.Split('/') is { Length: <= 3 } parts && parts[0] != ""
            ? new Corner(
                Resolve(statement, parts[0], _positions.Count, "vertex"),
                Resolve(statement, parts.ElementAtOrDefault(1), _uvs.Count, "UV"),
                Resolve(statement, parts.ElementAtOrDefault(2), _normals.Count, "normal"))
            : throw statement.Error($"{Spelling.Quote(word)} is not vertex/UV/normal"));
        if (corners.Length < 3)
        {
            Mend(statement, "a face has fewer than 3 corners, and is left out");
            return;
        }

        Limits.CheckTriangles(_triangleCount += corners.Length - 2, statement.File);
        (string, bool) part = (_current.Material, Array.Exists(corners, corner => corner.Uv >= 0));
        if (!_parts.TryGetValue(part, out Faces? faces))
        {
            _parts.Add(part, faces = new Faces(_current.Name ?? Path.GetFileNameWithoutExtension(statement.File)));
        }

        _triangles.Clear();
        Polygons.Triangulate(Array.ConvertAll(corners, corner => _positions[corner.Position]), _triangles);
        faces.Corners.AddRange(_triangles.Select(index => corners[index]));
        faces.Smoothing.AddRange(Enumerable.Repeat(_current.Smoothing, corners.Length - 2));
    }

    // Indices count from 1, or back from the latest entry. An absent one is −1.
    private static int Resolve(Statement statement, string? word, int count, string kind) => string.IsNullOrEmpty(word) ? -1
        : !long.TryParse(word, CultureInfo.InvariantCulture, out long index)
            ? throw statement.Error($"{Spelling.Quote(word)} is not a {kind} index")
        : index == 0 || index > count || index < -count
            ? throw statement.Error($"{kind} index {word} is out of range ({count} so far, counted from 1)")
        : (int)(index > 0 ? index - 1 : count + index);

    private Mesh Build(Faces faces)
    {
        Vector3[]? generated = null;
        var vertices = new OrderedDictionary<(int Position, Vector2 Uv, Vector3 Normal), int>();
        var indices = new int[faces.Corners.Count];
        for (int i = 0; i < indices.Length; i++)
        {
            Corner corner = faces.Corners[i];
            Vector3 normal = corner.Normal >= 0 && _normals[corner.Normal] != default ? _normals[corner.Normal]
                : (generated ??= VertexNormals.Smooth([.. faces.Corners.Select(c => _positions[c.Position])],
                    faces.Smoothing))[i];
            vertices.TryAdd((corner.Position, corner.Uv >= 0 ? _uvs[corner.Uv] : default, normal), 0, out indices[i]);
        }

        // Vertex colours are sRGB, from 0 to 1 or, from some scanners, to 255.
        float white = _colored && _colors.Exists(color => color.X > 2 || color.Y > 2 || color.Z > 2) ? 255 : 1;
        return new Mesh
        {
            Name = faces.Name,
            Positions = [.. vertices.Keys.Select(vertex => _positions[vertex.Position])],
            Normals = [.. vertices.Keys.Select(vertex => vertex.Normal)],
            Uvs = [.. vertices.Keys.Select(vertex => vertex.Uv)],
            Colors = _colored ? [.. vertices.Keys.Select(vertex => ToLinear(_colors[vertex.Position] / white))] : null,
            Indices = indices,
        };

        static Vector3 ToLinear(Vector3 color) =>
            color.X < 0 ? Vector3.One : new Vector3(Srgb.ToLinear(color.X), Srgb.ToLinear(color.Y), Srgb.ToLinear(color.Z));
    }

    private readonly record struct Corner(int Position, int Uv, int Normal);

    private sealed record Faces(string Name)
    {
        public List<Corner> Corners { get; } = [];

        public List<int> Smoothing { get; } = [];
    }
}
