namespace Suft3D;

/// <summary>A model that cannot be built as described. The message gives the cause and what to change.</summary>
internal sealed class ModelException(string message) : Exception(message);
