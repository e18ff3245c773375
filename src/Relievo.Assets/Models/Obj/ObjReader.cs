using System.Diagnostics;
using System.Globalization;

namespace Relievo.Assets;

/// <summary>Reads the polygons of a Wavefront OBJ file into one mesh for each material.</summary>
internal sealed class ObjReader
{
    private const int NoIndex = -1;

    // Smoothing groups are numbered from 1, and 0 is "off".
    private const int UnstatedSmoothing = -1;

    // Vertex colours run from 0 to 1 or, from some scanners, to 255. A value above this tells the second kind.
    private const float MaxUnitColor = 2;

    private static readonly Vector3 NoColor = new(-1);

    private readonly List<Vector3> _positions = [];
    private readonly List<Vector3> _colors = [];
    private readonly List<Vector3> _normals = [];
    private readonly List<Vector2> _uvs = [];
    private readonly OrderedDictionary<PartKey, Triangles> _parts = [];
    private readonly List<Statement> _libraries = [];

    // Each kind of fault that was put right is reported once.
    private readonly OrderedDictionary<string, (int FirstLine, int Count)> _faults = [];

    // Holds one face's triangles at a time.
    private readonly List<int> _faceTriangles = [];

    private string _material = "";
    private string? _objectName;
    private int _smoothingGroup = UnstatedSmoothing;
    private bool _hasColors;
    private long _triangleCount;

    public static Model Read(ModelSource source)
    {
        var reader = new ObjReader();
        foreach (Statement statement in Statement.ReadAll(source.Path, TextFiles.Decode(source.Folder.Model.Read())))
        {
            reader.ReadStatement(statement);
        }

        foreach ((string fault, (int line, int count)) in reader._faults)
        {
            string more = count > 1 ? $" and {count - 1} more" : "";
            source.Warn?.Invoke($"'{source.Path}' line {line}{more}: {fault}.");
        }

        return reader.BuildModel(source);
    }

    private static int ParseSmoothingGroup(Statement statement)
    {
        string word = statement.Words.FirstOrDefault("off");
        if (int.TryParse(word, CultureInfo.InvariantCulture, out int group))
        {
            return group;
        }

        return word.Equals("off", StringComparison.OrdinalIgnoreCase) ? 0 : 1;
    }

    /// <summary>The file counts from 1, or with a minus sign back from the latest entry so far.</summary>
    private static int ParseIndex(Statement statement, string? word, int count, string kind)
    {
        if (string.IsNullOrEmpty(word))
        {
            return NoIndex;
        }

        if (!long.TryParse(word, CultureInfo.InvariantCulture, out long index))
        {
            throw statement.Error($"{Spelling.Quote(word)} is not a {kind} index");
        }

        if (index == 0 || index > count || index < -count)
        {
            throw statement.Error($"{kind} index {word} is out of range ({count} so far, counted from 1)");
        }

        return (int)(index > 0 ? index - 1 : count + index);
    }

    private void ReadStatement(Statement statement)
    {
        switch (statement.Keyword)
        {
            case "v":
                ReadVertex(statement);
                break;
            case "vt":
                float[] uv = statement.Numbers(minCount: 1);
                _uvs.Add(new Vector2(uv[0], 1 - uv.ElementAtOrDefault(1)));
                break;
            case "vn" when statement.HasNonFinite:
                NoteFault(statement, "a normal is NaN or infinite, so any face that uses it gets its own");
                _normals.Add(Vector3.Zero);
                break;
            case "vn":
                _normals.Add(VertexNormals.Unit(new Vector3(statement.Numbers(minCount: 3)), Vector3.Zero));
                break;
            case "f":
                ReadFace(statement);
                break;
            case "o" or "g" when statement.Rest != "":
                _objectName = statement.Rest;
                break;
            case "s":
                _smoothingGroup = ParseSmoothingGroup(statement);
                break;
            case "usemtl":
                _material = statement.Rest;
                break;
            case "mtllib":
                _libraries.Add(statement);
                break;
        }
    }

    private void NoteFault(Statement statement, string fault)
    {
        (int firstLine, int count) = _faults.GetValueOrDefault(fault, (statement.Line, 0));
        _faults[fault] = (firstLine, count + 1);
    }

    /// <summary>"v x y z", or "v x y z red green blue".</summary>
    private void ReadVertex(Statement statement)
    {
        float[] numbers = statement.Numbers(minCount: 3);
        bool hasColor = numbers.Length >= 6;
        _positions.Add(new Vector3(numbers));
        _colors.Add(hasColor ? new Vector3(numbers.AsSpan(3)) : NoColor);
        _hasColors |= hasColor;
    }

    private void ReadFace(Statement statement)
    {
        Corner[] corners = Array.ConvertAll(statement.Words, word => ParseCorner(statement, word));
        if (corners.Length < 3)
        {
            NoteFault(statement, "a face has fewer than 3 corners, and is left out");
            return;
        }

        int triangleCount = corners.Length - 2;
        _triangleCount += triangleCount;
        Limits.CheckTriangles(_triangleCount, statement.File);
        var key = new PartKey(_material, HasUvs: Array.Exists(corners, corner => corner.Uv != NoIndex));
        if (!_parts.TryGetValue(key, out Triangles? part))
        {
            part = new Triangles(_objectName ?? Path.GetFileNameWithoutExtension(statement.File));
            _parts.Add(key, part);
        }

        _faceTriangles.Clear();
        Polygons.Triangulate(Array.ConvertAll(corners, corner => _positions[corner.Position]), _faceTriangles);
        Debug.Assert(_faceTriangles.Count == 3 * triangleCount, "Smoothing groups are matched to triangles by their order.");
        part.Corners.AddRange(_faceTriangles.Select(index => corners[index]));
        part.SmoothingGroups.AddRange(Enumerable.Repeat(_smoothingGroup, triangleCount));
    }

    private Corner ParseCorner(Statement statement, string word)
    {
        string[] indices = word.Split('/');
        if (indices.Length > 3 || indices[0] == "")
        {
            throw statement.Error($"{Spelling.Quote(word)} is not vertex/UV/normal");
        }

        return new Corner(
            ParseIndex(statement, indices[0], _positions.Count, "vertex"),
            ParseIndex(statement, indices.ElementAtOrDefault(1), _uvs.Count, "UV"),
            ParseIndex(statement, indices.ElementAtOrDefault(2), _normals.Count, "normal"));
    }

    private Model BuildModel(ModelSource source)
    {
        // If no face uses a material, a library that was left behind does not matter.
        var materials = new MtlReader(source);
        if (source.WithMaterials && _parts.Keys.Any(key => key.Material != ""))
        {
            foreach (Statement mtllib in _libraries)
            {
                materials.ReadLibraries(mtllib);
            }
        }

        List<ModelPart> parts = [];
        foreach ((PartKey key, Triangles triangles) in _parts)
        {
            (Material material, bool statesDepth) = materials.Create(key.Material);
            parts.Add(new ModelPart(BuildMesh(triangles), material) { HasUvs = key.HasUvs, StatesDepth = statesDepth });
        }

        return new Model(parts);
    }

    /// <summary>Corners that have the same position, UV and normal become one vertex.</summary>
    private Mesh BuildMesh(Triangles triangles)
    {
        Vector3[]? generatedNormals = null;
        var vertices = new OrderedDictionary<(int Position, Vector2 Uv, Vector3 Normal), int>();
        var indices = new int[triangles.Corners.Count];
        for (int i = 0; i < indices.Length; i++)
        {
            Corner corner = triangles.Corners[i];
            Vector2 uv = corner.Uv == NoIndex ? Vector2.Zero : _uvs[corner.Uv];
            Vector3 normal = corner.Normal == NoIndex ? Vector3.Zero : _normals[corner.Normal];
            if (normal == Vector3.Zero)
            {
                generatedNormals ??= GenerateNormals(triangles);
                normal = generatedNormals[i];
            }

            // The dictionary serves as an ordered set: only a key's index is used.
            vertices.TryAdd((corner.Position, uv, normal), 0, out indices[i]);
        }

        return new Mesh
        {
            Name = triangles.Name,
            Positions = [.. vertices.Keys.Select(vertex => _positions[vertex.Position])],
            Normals = [.. vertices.Keys.Select(vertex => vertex.Normal)],
            Uvs = [.. vertices.Keys.Select(vertex => vertex.Uv)],
            Colors = _hasColors ? LinearColors(vertices.Keys.Select(vertex => vertex.Position)) : null,
            Indices = indices,
        };
    }

    private Vector3[] GenerateNormals(Triangles triangles) =>
        VertexNormals.Smooth([.. triangles.Corners.Select(corner => _positions[corner.Position])], triangles.SmoothingGroups);

    /// <summary>The file's colours are sRGB. A vertex without one is white.</summary>
    private Vector3[] LinearColors(IEnumerable<int> positionIndices)
    {
        bool areBytes = _colors.Exists(color => Vector3.GreaterThanAny(color, new Vector3(MaxUnitColor)));
        float white = areBytes ? byte.MaxValue : 1;
        return [.. positionIndices.Select(index => ToLinear(_colors[index] / white))];

        static Vector3 ToLinear(Vector3 color) =>
            color.X < 0 ? Vector3.One : new Vector3(Srgb.ToLinear(color.X), Srgb.ToLinear(color.Y), Srgb.ToLinear(color.Z));
    }

    /// <summary>Indices into the positions, UVs and normals, from 0.</summary>
    private readonly record struct Corner(int Position, int Uv, int Normal);

    /// <summary>Faces without UVs get a part of their own, since relief cannot lie on them.</summary>
    private readonly record struct PartKey(string Material, bool HasUvs);

    /// <summary>The triangles of one part: three corners and one smoothing group each.</summary>
    private sealed record Triangles(string Name)
    {
        public List<Corner> Corners { get; } = [];

        public List<int> SmoothingGroups { get; } = [];
    }
}
