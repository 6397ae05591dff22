using Suft3D.Decomposition;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>Cooley's damping of Picard iterations. It shortens a correction when the largest one has changed sign.</summary>
internal struct CooleyRelaxation
{
    private double previousApplied;

    /// <summary>The share of a new correction to apply.</summary>
    public double Next(double[] correction, NodeSet nodes, Communicator ranks)
    {
        double largest = 0;
        foreach (int node in nodes.Members)
        {
            largest = double.MaxMagnitude(largest, correction[node]);
        }

        largest = ranks.AllGather(largest).Aggregate(double.MaxMagnitude);
        double ratio = previousApplied == 0 ? 1 : largest / previousApplied;
        double share = ratio >= -1 ? (3 + ratio) / (3 + Math.Abs(ratio)) : -0.5 / ratio;
        previousApplied = share * largest;
        return share;
    }
}
