namespace Relievo.Assets;

/// <summary>A model file that is being read, with the means to find the files that it names.</summary>
/// <param name="Folder">The model and the files around it.</param>
/// <param name="WithMaterials">False when another material will cover the model, so that its own maps need not exist.</param>
/// <param name="Warn">Takes warnings.</param>
internal sealed record ModelSource(ModelFolder Folder, bool WithMaterials, Action<string>? Warn)
{
    /// <summary>The surface of a part that has no material.</summary>
    public static Material Plain { get; } = new() { Name = "plain", ColorFactor = new Vector3(0.6f), RoughnessFactor = 0.6f };

    /// <summary>Is told the full path of each further file before it is read.</summary>
    public Action<string>? Reading { get; init; }

    /// <summary>What the user has said of the maps, which silences the doubts that it settles.</summary>
    public MaterialOptions Options { get; init; } = new();

    /// <summary>The model, as messages call it.</summary>
    public string Path => Folder.Model.DisplayPath;

    /// <summary>A file that <paramref name="owner"/> names; null if it is missing.</summary>
    public SourceFile? Find(SourceFile owner, string reference)
    {
        if (ReferencedFiles.IsRemote(reference))
        {
            throw new InputException(
                $"'{owner.DisplayPath}' refers to {Spelling.Quote(reference)}, and nothing is fetched from a network. "
                + "Put the file beside the model and refer to it by name.");
        }

        SourceFile? found = Folder.Find(owner, reference);
        if (found is not null)
        {
            Reading?.Invoke(found.DiskPath);
        }

        return found;
    }

    /// <summary>Sets the depth and level of a material whose surface lies at offset + factor × height along the normal.</summary>
    public Material Displace(Material material, float factor, float offset)
    {
        if (factor < 0)
        {
            // offset + factor × h = (offset + factor) − factor × (1 − h)
            material = MaterialFiles.Apply(material, new MaterialOptions { Polarity = Polarity.Depth }).Material;
            offset += factor;
            factor = -factor;
        }

        // The level is the height at which the surface meets the mesh. Subtracting from 0 keeps it from being −0.
        const float Tolerance = 1e-4f;
        float level = factor > 0 ? 0 - offset / factor : 1;
        if (level is < -Tolerance or > 1 + Tolerance)
        {
            Warn?.Invoke($"'{Path}': the displacement offset of material '{material.Name}' lifts its whole relief off the mesh. "
                + "It is drawn touching the mesh.");
        }

        return material with { Depth = factor, Level = Math.Clamp(level, 0, 1) };
    }
}
