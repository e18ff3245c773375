using System.Diagnostics.CodeAnalysis;

namespace Relievo;

/// <summary>
/// Indexed triangles, counter-clockwise from the front, with v running down the image as in glTF.
/// A renderer uploads a mesh once, so make a new mesh to show a change.
/// </summary>
public sealed record Mesh
{
    /// <summary>For an object initialiser.</summary>
    public Mesh()
    {
    }

    /// <summary>For compilers before C# 11, such as Unity's, which cannot set required members.</summary>
    [SetsRequiredMembers]
    public Mesh(Vector3[] positions, Vector3[] normals, Vector2[] uvs, int[] indices) =>
        (Positions, Normals, Uvs, Indices) = (positions, normals, uvs, indices);

    /// <summary>The name shown in messages.</summary>
    public string Name { get; init; } = "mesh";

    /// <summary>One position a vertex.</summary>
    public required Vector3[] Positions { get; init; }

    /// <summary>One unit normal a vertex.</summary>
    public required Vector3[] Normals { get; init; }

    /// <summary>The first UV set.</summary>
    public required Vector2[] Uvs { get; init; }

    /// <summary>The second UV set, if there is one.</summary>
    public Vector2[]? SecondUvs { get; init; }

    /// <summary>
    /// Tangents for normal maps, as glTF defines them: cross(normal, xyz) × w points up the image.
    /// Without them, MikkTSpace tangents are generated when needed.
    /// </summary>
    public Vector4[]? Tangents { get; init; }

    /// <summary>Linear colours that multiply the base colour, if there are any.</summary>
    public Vector3[]? Colors { get; init; }

    /// <summary>Three vertex indices a triangle.</summary>
    public required int[] Indices { get; init; }

    internal int TriangleCount => Indices.Length / 3;

    /// <summary>The indices of a triangle's three vertices.</summary>
    internal (int A, int B, int C) Triangle(int index) => (Indices[3 * index], Indices[3 * index + 1], Indices[3 * index + 2]);

    internal Vector2[] UvSet(int set) => set == 1 && SecondUvs is not null ? SecondUvs : Uvs;

    /// <summary>Refuses a mesh whose arrays do not fit together.</summary>
    internal void Validate()
    {
        Array?[] attributes = [Normals, Uvs, SecondUvs, Tangents, Colors];
        if (attributes.Any(values => values is not null && values.Length != Positions.Length))
        {
            throw new InputException(
                $"mesh '{Name}' has {Positions.Length} positions, and needs as many of each other attribute.");
        }

        if (Indices.Length % 3 != 0 || Indices.ContainsAnyExceptInRange(0, Positions.Length - 1))
        {
            throw new InputException($"mesh '{Name}' needs three indices a triangle, each from 0 to {Positions.Length - 1}.");
        }
    }
}
