namespace Relievo;

/// <summary>A line of a shader's source file.</summary>
internal readonly record struct SourceLine(string File, int Number)
{
    public override string ToString() => $"{File}:{Number}";
}

/// <summary>Shader source that is wrong, or outside the subset that every target language can express.</summary>
internal sealed class ShaderSyntaxException(SourceLine line, string cause) : Exception($"{line}: {cause}");
