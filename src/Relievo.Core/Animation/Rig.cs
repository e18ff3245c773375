namespace Relievo;

/// <summary>A node of a model's tree, at rest.</summary>
/// <param name="Parent">The index of an earlier node, or −1.</param>
internal sealed record ModelNode(int Parent)
{
    public Vector3 Translation { get; init; }

    public Quaternion Rotation { get; init; } = Quaternion.Identity;

    public Vector3 Scale { get; init; } = Vector3.One;

    /// <summary>If set, it replaces the translation, rotation and scale. Only a node that does not move has one.</summary>
    public Matrix4x4? Matrix { get; init; }

    /// <summary>The weights of the morph targets of the node's meshes.</summary>
    public float[] Weights { get; init; } = [];

    public Matrix4x4 ToParent => Matrix
        ?? Matrix4x4.CreateScale(Scale) * Matrix4x4.CreateFromQuaternion(Rotation) * Matrix4x4.CreateTranslation(Translation);
}

/// <summary>One mesh with one material, on a node.</summary>
internal sealed record ModelPart(Mesh Mesh, Material Material, int Node = 0)
{
    /// <summary>False when the file gave none, and the mesh's UVs are all zero.</summary>
    public bool HasUvs { get; init; } = true;

    /// <summary>Whether the material's depth comes from the file. If not, it is meant for a tile of one metre.</summary>
    public bool StatesDepth { get; init; }

    /// <summary>Whether each triangle has vertices of its own and takes its normal from them, in any pose.</summary>
    public bool Faceted { get; init; }

    public Skin? Skin { get; init; }

    public IReadOnlyList<MorphTarget> Targets { get; init; } = [];
}

/// <summary>Binds a mesh's vertices to nodes.</summary>
/// <param name="Nodes">The node of each joint.</param>
/// <param name="InverseBinds">From the mesh's space to each joint's.</param>
/// <param name="Influences">The same number for each vertex, one vertex after another. A vertex's weights sum to 1.</param>
internal sealed record Skin(int[] Nodes, Matrix4x4[] InverseBinds, (int Joint, float Weight)[] Influences);

/// <summary>What a morph target adds to each vertex at full weight.</summary>
internal sealed record MorphTarget(Vector3[]? Positions, Vector3[]? Normals, Vector3[]? Tangents);

/// <summary>What an animation changes in a node.</summary>
internal enum NodeProperty
{
    Translation,
    Rotation,
    Scale,
    Weights,
}

/// <summary>One named animation of a model.</summary>
internal sealed record Clip(string Name, IReadOnlyList<(int Node, NodeProperty Property, Curve Curve)> Channels)
{
    public float Duration { get; } = Channels.Select(channel => channel.Curve.End).DefaultIfEmpty().Max();

    /// <summary>Replaces the animated nodes with their state at an instant.</summary>
    public void Apply(ModelNode[] nodes, float time)
    {
        time = Curve.Loop(time, Duration);
        foreach ((int index, NodeProperty property, Curve curve) in Channels)
        {
            ModelNode node = nodes[index];
            nodes[index] = property switch
            {
                NodeProperty.Translation => node with { Translation = Vector3.Create(curve.At(time)) },
                NodeProperty.Rotation => node with { Rotation = curve.RotationAt(time) },
                NodeProperty.Scale => node with { Scale = Vector3.Create(curve.At(time)) },
                _ => node with { Weights = curve.At(time) },
            };
        }
    }
}
