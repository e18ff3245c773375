namespace Relievo.Rendering;

/// <summary>OpenGL is missing, or could not do what was asked. The message says what to do.</summary>
public sealed class GraphicsException(string message, Exception? innerException = null) : Exception(message, innerException);
