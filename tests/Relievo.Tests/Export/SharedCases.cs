namespace Relievo.Tests;

/// <summary>Two materials with different edges in one export.</summary>
internal static class SharedCases
{
    /// <summary>Exports them, and returns the case and the folder of each.</summary>
    /// <param name="target">The engine.</param>
    /// <param name="root">The export's folder.</param>
    /// <param name="library">The file that they must share, if they must.</param>
    public static (EngineCase Case, string Folder)[] Export(Engine target, string root, string? library = null)
    {
        EngineCase discarding = EngineCases.Options.Single(item => item.Name == "discard");
        EngineCase[] cases = [Named(discarding, "tiles", EdgeMode.Wrap), Named(discarding, "decal", EdgeMode.Discard)];
        new EngineExport(target, root)
            .Write(discarding.Scene with { Objects = [.. cases.Select(item => item.Subject)] }, discarding.Settings);
        if (library is not null)
        {
            Assert.Equal([Path.Combine(root, library)], Directory.GetFiles(root, library, SearchOption.AllDirectories));
        }

        return Array.ConvertAll(cases, item => (item, Path.Combine(root, item.Name)));
    }

    private static EngineCase Named(EngineCase item, string name, EdgeMode edges)
    {
        Material material = item.Subject.Material with { Name = name, Edges = edges };
        return item with
        {
            Name = name,
            Scene = item.Scene with { Objects = [item.Subject with { Material = material }] },
            Sheet = new Sheet(material),
        };
    }
}
