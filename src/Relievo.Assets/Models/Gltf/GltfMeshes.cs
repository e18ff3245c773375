using System.Text.Json.Nodes;
using SharpGLTF.Schema2;

namespace Relievo.Assets;

/// <summary>One primitive of a mesh, before a node places it.</summary>
/// <param name="Part">Its triangles and material.</param>
/// <param name="Influences">The same number of joints and weights for each vertex; null if it is not skinned.</param>
internal sealed record GltfPart(ModelPart Part, (int Joint, float Weight)[]? Influences);

/// <summary>Decodes a glTF file's meshes, each once however many nodes show it.</summary>
internal sealed class GltfMeshes(ModelSource source, GltfFile file)
{
    private readonly GltfMaterials _materials = new(source, file);
    private readonly Dictionary<int, List<GltfPart>> _meshes = [];

    /// <summary>A part for each of the mesh's primitives that has triangles.</summary>
    public IReadOnlyList<GltfPart> Parts(int meshIndex) => _meshes.GetOrAdd(meshIndex, Read);

    private List<GltfPart> Read(int meshIndex)
    {
        string name = file.Geometry.LogicalMeshes[meshIndex].Name ?? $"mesh {meshIndex}";
        List<GltfPart> parts = [];
        foreach ((int number, MeshPrimitive primitive) in file.Geometry.LogicalMeshes[meshIndex].Primitives.Index())
        {
            if (primitive.DrawPrimitiveType < PrimitiveType.TRIANGLES || primitive.GetVertexAccessor("POSITION") is null)
            {
                source.Warn?.Invoke(
                    $"'{source.Path}': the mesh {Spelling.Quote(name)} has points or lines, which are not drawn.");
                continue;
            }

            int[] indices = [.. primitive.GetTriangleIndices().SelectMany(corners => new[] { corners.A, corners.B, corners.C })];
            if (indices.Length == 0)
            {
                continue;
            }

            JsonNode? materialIndex = file.List("meshes")[meshIndex]!["primitives"]![number]!["material"];
            var reader = new GltfPrimitiveReader(source, file, name, primitive, indices);
            var part = new ModelPart(reader.ReadMesh(), _materials.Get(materialIndex))
            {
                HasUvs = reader.HasUvs,
                Faceted = reader.IsFaceted,
                Targets = reader.ReadMorphTargets(),
            };
            parts.Add(new GltfPart(part with { StatesDepth = part.Material.HasRelief }, reader.ReadInfluences()));
        }

        return parts;
    }
}
