namespace Relievo.Assets;

/// <summary>A model file that is being read, and the files that it draws in.</summary>
/// <param name="Path">As the user gave it.</param>
/// <param name="WithMaterials">False when another material will cover the model, so that its own maps need not exist.</param>
/// <param name="Warn">Takes warnings.</param>
internal sealed record ModelSource(string Path, bool WithMaterials, Action<string>? Warn)
{
    /// <summary>The surface of a part that has no material.</summary>
    public static Material Plain { get; } = new() { Name = "plain", ColorFactor = new Vector3(0.6f), RoughnessFactor = 0.6f };

    /// <summary>Is told the full path of each further file before it is read.</summary>
    public Action<string>? Reading { get; init; }

    /// <summary>The full path of a file that <paramref name="owner"/> names; null if it is missing.</summary>
    public string? Find(string owner, string reference)
    {
        if (ReferencedFiles.IsRemote(reference))
        {
            throw new InputException($"'{owner}' refers to {Spelling.Quote(reference)}, and nothing is fetched from a network. "
                + "Put the file beside the model and refer to it by name.");
        }

        // Exporters write paths of the artist's machine, and the maps are then shipped beside the model.
        string folder = System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(owner))!;
        string name = reference[(reference.LastIndexOfAny(['/', '\\']) + 1)..];
        string? found = new[] { reference, name, "textures/" + name }
            .Select(candidate => ReferencedFiles.Find(folder, candidate))
            .FirstOrDefault(File.Exists);
        if (found is not null)
        {
            Reading?.Invoke(found);
        }

        return found;
    }

    /// <summary>Sets the depth and level of a material whose surface lies at offset + factor × height along the normal.</summary>
    public Material Displace(Material material, float factor, float offset)
    {
        if (factor < 0)
        {
            material = MaterialFiles.Apply(material, new MaterialOptions { Polarity = Polarity.Depth }).Material;
            (factor, offset) = (-factor, offset + factor);
        }

        float level = factor > 0 ? 0 - offset / factor : 1;
        if (level is < -1e-4f or > 1.0001f)
        {
            Warn?.Invoke($"'{Path}': the displacement offset of material '{material.Name}' lifts its whole relief off the mesh. "
                + "It is drawn touching the mesh.");
        }

        return material with { Depth = factor, Level = Math.Clamp(level, 0, 1) };
    }
}
