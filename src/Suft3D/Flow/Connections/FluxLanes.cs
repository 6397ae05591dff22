using System.Numerics;

namespace Suft3D.Flow.Connections;

/// <summary>One <see cref="Flux"/> in each lane of a vector.</summary>
internal struct FluxLanes
{
    public Vector<double> Rate;
    public Vector<double> ByOwn;
    public Vector<double> ByOther;
    public Vector<double> Conductance;
    public Vector<double> Drainage;

    /// <summary>Changes the slopes to Picard's, which hold the conductance at its present value.</summary>
    public void MakeSecant(Vector<double> headDrop)
    {
        Conductance = Vector.ConditionalSelect(Vector.Equals(headDrop, default), Conductance, Vector.Abs(Rate / headDrop));
        ByOwn = Conductance;
        ByOther = -Conductance;
        Drainage = default;
    }
}
