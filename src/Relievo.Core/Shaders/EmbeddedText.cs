using System.Reflection;

namespace Relievo;

/// <summary>Reads the shader sources and templates that a project embeds under their bare file names.</summary>
internal static class EmbeddedText
{
    public static string Read(Assembly assembly, string fileName)
    {
        using var reader = new StreamReader(assembly.GetManifestResourceStream(fileName)
            ?? throw new InvalidOperationException($"{assembly.GetName().Name} embeds no '{fileName}'."));
        return reader.ReadToEnd();
    }
}
