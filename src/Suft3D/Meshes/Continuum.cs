namespace Suft3D.Meshes;

/// <summary>What a node's water is in.</summary>
internal enum Continuum : byte
{
    /// <summary>Rock or soil, or its matrix if it has fissures.</summary>
    Rock,

    /// <summary>A matrix that only stores. No boundary or well reaches it.</summary>
    Store,

    Fissures,
    Fracture,
    Pipe,
    Bore,
}
