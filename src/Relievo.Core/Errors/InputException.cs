namespace Relievo;

/// <summary>A file, option or setting cannot be used. The message is one line: the file, the cause and the way out.</summary>
public sealed class InputException(string message, Exception? innerException = null) : Exception(message, innerException);
