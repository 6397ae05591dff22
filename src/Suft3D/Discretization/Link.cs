using System.Runtime.InteropServices;

namespace Suft3D.Discretization;

/// <summary>One direction of a connection between two nodes.</summary>
internal interface IConnection
{
    /// <summary>Its place in the graph's pattern, and so in every array of edges.</summary>
    int Slot { get; }

    /// <summary>The part of the near node that it leaves, or -1 if that node has no parts.</summary>
    int OwnPart { get; }
}

/// <summary>One direction of an edge within one material. The coupling is its conductance at saturation (m²/s).</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct Link(int Slot, int OwnPart, int OtherPart, double Coupling) : IConnection;
