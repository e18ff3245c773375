namespace Relievo.Benchmarks;

/// <summary>The meter lacks a tool, or cannot run what the compiler made.</summary>
internal sealed class MeterException(string message) : Exception(message);
