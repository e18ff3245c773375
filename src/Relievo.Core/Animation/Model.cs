namespace Relievo;

/// <summary>Meshes with their materials on a tree of nodes, perhaps skinned, morphed and animated.</summary>
public sealed class Model
{
    private const int NoClip = -1;

    private readonly ModelNode[] _nodes;
    private readonly Clip[] _clips;

    // One for each animation and part, so that objects which play different animations do not evict each other's meshes.
    private readonly Deformer?[]?[] _deformers;

    internal Model(IReadOnlyList<ModelPart> parts, ModelNode[]? nodes = null, Clip[]? clips = null)
    {
        Parts = parts;
        _nodes = nodes ?? [new ModelNode(Parent: -1)];
        _clips = clips ?? [];
        Animations = [.. _clips.Select(clip => clip.Name)];
        _deformers = new Deformer?[]?[_clips.Length + 1];
    }

    /// <summary>The names of the animations.</summary>
    public IReadOnlyList<string> Animations { get; }

    internal IReadOnlyList<ModelPart> Parts { get; }

    /// <summary>The length in seconds of an animation, by default the first; 0 for a model that has none.</summary>
    public float Duration(string? animation = null)
    {
        int clip = IndexOf(animation);
        return clip == NoClip ? 0 : _clips[clip].Duration;
    }

    /// <summary>
    /// The model's parts at an instant of an animation, which repeats; by default the first. A mesh whose shape has not changed
    /// since the last call is the same instance, so a renderer does not upload it again.
    /// </summary>
    public IReadOnlyList<SceneObject> At(float time = 0, string? animation = null)
    {
        int clip = IndexOf(animation);
        ModelNode[] nodes = [.. _nodes];
        if (clip != NoClip)
        {
            _clips[clip].Apply(nodes, time);
        }

        var toWorld = new Matrix4x4[nodes.Length];
        for (int i = 0; i < nodes.Length; i++)
        {
            toWorld[i] = nodes[i].Parent < 0 ? nodes[i].ToParent : nodes[i].ToParent * toWorld[nodes[i].Parent];
        }

        Deformer?[] deformers = DeformersOf(clip);
        var objects = new SceneObject[Parts.Count];
        for (int i = 0; i < objects.Length; i++)
        {
            ModelPart part = Parts[i];
            (Mesh mesh, Matrix4x4 transform) = deformers[i] is Deformer deformer
                ? deformer.Pose(nodes[part.Node].Weights, toWorld)
                : (part.Mesh, toWorld[part.Node]);
            objects[i] = new SceneObject(mesh, part.Material) { Transform = transform };
        }

        return objects;
    }

    internal Model With(IEnumerable<ModelPart> parts) => new([.. parts], _nodes, _clips);

    // A rigid part has none. The first slot is that of NoClip.
    private Deformer?[] DeformersOf(int clip) => _deformers[clip + 1] ??=
        [.. Parts.Select(part => part.Skin is null && part.Targets.Count == 0 ? null : new Deformer(part))];

    private int IndexOf(string? animation)
    {
        if (animation is null)
        {
            return _clips.Length > 0 ? 0 : NoClip;
        }

        int index = Array.FindIndex(_clips, clip => clip.Name == animation);
        return index >= 0 ? index : throw new ArgumentException($"The model has no animation '{animation}'.", nameof(animation));
    }
}
