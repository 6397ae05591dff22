using Suft3D.Discretization;
using Suft3D.Numerics;

namespace Suft3D.Flow.Connections;

/// <summary>Which slopes a law gives with its flow.</summary>
internal enum Linearization
{
    /// <summary>The exact ones.</summary>
    Newton,

    /// <summary>The exact ones, less a term by which an outflow can fall as its node wets. With no storage, that would trap the iterations.</summary>
    Monotone,

    /// <summary>Those at a constant kr.</summary>
    Picard,
}

/// <summary>How water moves along one kind of connection. Both directions must give the same flow, to rounding.</summary>
internal interface IFluxLaw<TConnection>
    where TConnection : struct, IConnection
{
    Flux Flow(int node, in TConnection connection, Linearization slopes);
}

/// <summary>One kind of exchange between nodes.</summary>
internal interface IConnectionList
{
    /// <summary>An empty list is never called, and so never compiled.</summary>
    bool IsEmpty { get; }

    /// <summary>Whether it may have a connection at a node.</summary>
    bool Touches(int node) => true;

    /// <summary>Adds the outflows of some nodes to their equations. It writes to no other node's row, so threads need no locks.</summary>
    void AddOutflows(FlowEquations equations, ReadOnlySpan<int> nodes);
}

internal static class ConnectionList
{
    /// <summary>The list that has both directions of each of some contacts.</summary>
    /// <param name="pattern">It has their edges.</param>
    /// <param name="contacts">What joins two nodes.</param>
    /// <param name="ends">Those nodes.</param>
    /// <param name="toward">Makes one direction, given its far node and its slot.</param>
    /// <param name="law">For them all.</param>
    public static IConnectionList BothWays<TContact, TConnection, TLaw>(
        SparsePattern pattern,
        IEnumerable<TContact> contacts,
        Func<TContact, (int First, int Second)> ends,
        Func<TContact, int, int, TConnection> toward,
        TLaw law
    )
        where TConnection : struct, IConnection
        where TLaw : struct, IFluxLaw<TConnection>
    {
        List<(int Row, TConnection Connection)> directions = [];
        foreach (TContact contact in contacts)
        {
            (int first, int second) = ends(contact);
            directions.Add((first, toward(contact, second, pattern.Slot(first, second))));
            directions.Add((second, toward(contact, first, pattern.Slot(second, first))));
        }

        return new ConnectionList<TConnection, TLaw>(Rows.Of(directions.Count > 0 ? pattern.Size : 0, directions), law);
    }
}

/// <summary>Connections that share a law. The law is a struct, so each list is compiled with its own law inlined.</summary>
internal sealed class ConnectionList<TConnection, TLaw>(Rows<TConnection> connections, TLaw law) : IConnectionList
    where TConnection : struct, IConnection
    where TLaw : struct, IFluxLaw<TConnection>
{
    public bool IsEmpty => connections.Items.Length == 0;

    public bool Touches(int node) => !IsEmpty && !connections[node].IsEmpty;

    public void AddOutflows(FlowEquations equations, ReadOnlySpan<int> nodes)
    {
        TLaw kernel = law;
        Linearization slopes = equations.Slopes;
        double[] edgeFlow = equations.EdgeFlow;
        double[] offDiagonal = equations.Jacobian.OffDiagonal;
        foreach (int node in nodes)
        {
            double outflow = 0;
            double slope = 0;
            double conductance = 0;
            foreach (TConnection connection in connections[node])
            {
                Flux flux = kernel.Flow(node, connection, slopes);
                outflow += flux.Rate;
                slope += flux.ByOwn;
                conductance += flux.Conductance;
                edgeFlow[connection.Slot] += flux.Rate;
                offDiagonal[connection.Slot] += flux.ByOther;
                if (flux.Drainage != 0)
                {
                    equations.Drainage[connection.OwnPart] += flux.Drainage;
                }
            }

            equations.AddOutflow(node, outflow, slope, conductance);
        }
    }
}
