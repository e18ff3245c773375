using static System.FormattableString;

namespace Relievo.Assets;

/// <summary>
/// Refuses, by the option's name, what a triplanar or blended material cannot do, and warns of what does nothing.
/// </summary>
internal static class StackChecks
{
    /// <summary>What is wrong with the blend's keys taken together, before any file is read.</summary>
    public static void Keys(BlendEntry blend, Action<string> warn)
    {
        int layers = blend.Layers.Length;
        string? slopeKey = blend.Slopes is not null ? "`blend-slopes`" : blend.SlopeBand is not null ? "`blend-band`" : null;
        string? key = blend.Mask is not null ? "`blend-mask`" : blend.Source is not null ? "`blend-by`" : slopeKey;
        if (layers == 0 && key is not null)
        {
            throw new InputException($"{key} has no layer to weigh. Add one with `blend: MATERIAL`.");
        }

        if (blend is { Source: BlendSource.Mask, Mask: null })
        {
            throw new InputException("`blend-by: mask` needs a mask. Name one with `blend-mask: FILE`.");
        }

        if (blend is { Weights: BlendSource.Slope, Slopes: { } slopes } && slopes.Length != layers)
        {
            throw new InputException(
                $"`blend-slopes` needs one angle for each further layer, and gives {slopes.Length} for {layers}.");
        }

        if ((blend is { Mask: not null, Weights: not BlendSource.Mask } ? "`blend-mask`"
            : blend.Weights != BlendSource.Slope ? slopeKey : null) is { } idle)
        {
            warn($"{idle} has no effect on a blend by {Names.Of(blend.Weights)}. Remove it, or change `blend-by`.");
        }
    }

    /// <summary>Checks a part that wears a triplanar or blended material.</summary>
    public static void Part(string name, ModelPart part, ObjectEntry entry, BlendEntry typed, Action<string> warn)
    {
        Material material = part.Material;
        string cause = material.Blend is null ? "`mapping: triplanar`" : "`blend`";
        string mesh = part.Mesh.Name == name ? $"'{name}'" : $"the mesh {Spelling.Quote(part.Mesh.Name)} of '{name}'";
        string? fault = entry.Silhouettes == true
                ? $"'{name}' cannot have silhouettes together with {cause}. Remove one of them."
            : material.Glass is not null ? $"'{name}' is glass, which cannot have {cause}. Remove one of them."
            : material.Edges != EdgeMode.Wrap
                ? $"on '{name}', `edges: {Names.Of(material.Edges)}` cannot be combined with {cause}. Use `edges: wrap`."
            : material.Blend?.Source == BlendSource.Mask && !part.HasUvs
                ? $"{mesh} has no UVs for `blend-mask` to lie on. Unwrap it, or use `blend-by: slope` or vertex-colors."
            : material.Blend?.Source != BlendSource.VertexColors || part.Mesh.Colors is not null ? null
            : typed.Source is null
                ? $"nothing says where the layers of `blend` lie: there is no mask, and {mesh} has no vertex colours. "
                    + "Give `blend-mask: FILE`, or `blend-by: slope`."
            : $"{mesh} has no vertex colours for `blend-by: vertex-colors`. Export it with them, or give `blend-mask: FILE`.";
        if (fault is not null)
        {
            throw new InputException(fault);
        }

        // It refuses what only a model's own materials can ask for, such as turned maps.
        _ = MaterialStack.Of(material);
        if (material.Blend?.Source == BlendSource.Mask
            && SceneChecks.BeyondTile(part.Mesh, 0, Matrix3x2.Identity) is var (low, high))
        {
            warn(Invariant($"on '{name}', u runs from {low.X:0.##} to {high.X:0.##} and v from {low.Y:0.##} to {high.Y:0.##}, ")
                + "and `blend-mask` covers only 0 to 1: its border continues over the rest. "
                + (entry.Size != Vector3.One ? "Use 'scale' and 'tiling' in place of 'size'."
                    : "Use a mesh with UVs from 0 to 1, and repeat the layers with `tiling`."));
        }
    }

    /// <summary>A scene-wide setting passes over the objects that cannot follow it.</summary>
    public static void Silhouettes(LoadedScene scene, Action<string> warn)
    {
        string[] passed = [.. scene.Document.Objects.Zip(scene.Models)
            .Where(pair => pair.First.Silhouettes is null && pair.Second.Parts.Any(part => part.Material.IsStacked))
            .Select(pair => Spelling.Quote(pair.First.Name ?? Sources.NameOf(pair.First.Mesh))).Distinct()];
        if (scene.Settings.Silhouettes && passed.Length > 0)
        {
            warn("triplanar and blended materials have no silhouettes, "
                + $"so `silhouettes` passes over {string.Join(", ", passed)}.");
        }
    }
}
