namespace Relievo.Scenes;

/// <summary>
/// Refuses, by the setting's name, what a triplanar or blended material cannot do, and warns of what does nothing.
/// </summary>
internal static class StackChecks
{
    /// <summary>What is wrong with a blend's keys taken together, before any file is read.</summary>
    public static void Keys(BlendEntry blend, Action<string> warn)
    {
        string? maskKey = blend.Mask is null ? null : "`blend-mask`";
        string? sourceKey = blend.Source is null ? null : "`blend-by`";
        string? slopesKey = blend.Slopes is null ? null : "`blend-slopes`";
        string? bandKey = blend.SlopeBand is null ? null : "`blend-band`";
        int layers = blend.Layers.Length;
        if (layers == 0 && (maskKey ?? sourceKey ?? slopesKey ?? bandKey) is string key)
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

        string? unused = blend.Weights switch
        {
            BlendSource.Mask => slopesKey ?? bandKey,
            BlendSource.Slope => maskKey,
            _ => maskKey ?? slopesKey ?? bandKey,
        };
        if (unused is not null)
        {
            warn($"{unused} has no effect on a blend by {Names.Of(blend.Weights)}. Remove it, or change `blend-by`.");
        }
    }

    /// <summary>Checks a part of the object <paramref name="name"/> whose material is triplanar or blended.</summary>
    public static void Part(string name, ModelPart part, ObjectEntry entry, BlendEntry blend, Action<string> warn)
    {
        if ((Conflict(name, part.Material, entry) ?? MissingWeights(name, part, blend)) is string fault)
        {
            throw new InputException(fault);
        }

        // Stacking refuses what only a model's own materials can ask for, such as turned maps.
        _ = MaterialStack.Of(part.Material);
        if (part.Material.Blend?.Source != BlendSource.Mask)
        {
            return;
        }

        var range = UvRange.Of(part.Mesh, 0, Matrix3x2.Identity);
        if (!range.IsWithinTile)
        {
            string remedy = entry.Size != Vector3.One
                ? "Use 'scale' and 'tiling' in place of 'size'."
                : "Use a mesh with UVs from 0 to 1, and repeat the layers with `tiling`.";
            warn($"on '{name}', {range}, and `blend-mask` covers only 0 to 1: its border continues over the rest. {remedy}");
        }
    }

    /// <summary>The scene's own setting for silhouettes passes over the objects that cannot have them.</summary>
    public static void Silhouettes(Timeline scene, Action<string> warn)
    {
        List<string> passedOver = [];
        foreach ((ObjectEntry entry, Model model) in scene.Document.Objects.Zip(scene.Models))
        {
            if (entry.Silhouettes is null && model.Parts.Any(part => part.Material.IsStacked))
            {
                passedOver.Add(Spelling.Quote(entry.Name ?? Sources.NameOf(entry.Mesh)));
            }
        }

        if (scene.Document.Settings.Silhouettes && passedOver.Count > 0)
        {
            warn("triplanar and blended materials have no silhouettes, "
                + $"so `silhouettes` passes over {string.Join(", ", passedOver.Distinct())}.");
        }
    }

    /// <summary>Refuses silhouettes that the user has asked for, if there is relief and none of it can have them.</summary>
    public static void RequireSilhouettes(Timeline scene)
    {
        Material[] reliefs =
            [.. scene.Models.SelectMany(model => model.Parts).Select(part => part.Material).Where(each => each.HasRelief)];
        if (reliefs.Length > 0 && reliefs.All(each => each.IsStacked))
        {
            throw new InputException("`silhouettes: on` cannot be combined with `mapping: triplanar` or `blend`, "
                + "and there is no other relief here. Leave it out.");
        }
    }

    private static string? Conflict(string name, Material material, ObjectEntry entry)
    {
        string cause = material.Blend is null ? "`mapping: triplanar`" : "`blend`";
        if (entry.Silhouettes == true)
        {
            return $"'{name}' cannot have silhouettes together with {cause}. Remove one of them.";
        }

        if (material.Glass is not null)
        {
            return $"'{name}' is glass, which cannot have {cause}. Remove one of them.";
        }

        if (material.Edges != EdgeMode.Wrap)
        {
            return $"on '{name}', `edges: {Names.Of(material.Edges)}` cannot be combined with {cause}. Use `edges: wrap`.";
        }

        return null;
    }

    private static string? MissingWeights(string name, ModelPart part, BlendEntry blend)
    {
        string mesh = part.Mesh.Name == name ? $"'{name}'" : $"the mesh {Spelling.Quote(part.Mesh.Name)} of '{name}'";
        bool hasColors = part.Mesh.Colors is not null;
        return part.Material.Blend?.Source switch
        {
            BlendSource.Mask when !part.HasUvs =>
                $"{mesh} has no UVs for `blend-mask` to lie on. Unwrap it, or use `blend-by: slope` or vertex-colors.",
            BlendSource.VertexColors when !hasColors && blend.Source is null =>
                $"nothing says where the layers of `blend` lie: there is no mask, and {mesh} has no vertex colours. "
                + "Give `blend-mask: FILE`, or `blend-by: slope`.",
            BlendSource.VertexColors when !hasColors =>
                $"{mesh} has no vertex colours for `blend-by: vertex-colors`. Export it with them, or give `blend-mask: FILE`.",
            _ => null,
        };
    }
}
