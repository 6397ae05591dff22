using Suft3D.Discretization;
using Suft3D.Materials;
using Suft3D.Materials.Laws;

namespace Suft3D.Flow.Connections;

/// <summary>One direction of a <see cref="FissureContact"/>. Its rate is that of the whole bulk volume.</summary>
internal readonly record struct TransferLink(int Neighbour, int Slot, int MatrixPart, int FissurePart, double Rate) : IConnection
{
    public int OwnPart => -1;

    public static IConnectionList ListOf<TLaw>(FlowState state, bool matrixOnlyStores, TLaw law)
        where TLaw : struct, IFluxLaw<TransferLink> =>
        ConnectionList.BothWays(
            state.Graph.Pattern,
            state.Exchanges.Fissures.Where(contact => contact.Transfer.MatrixOnlyStores == matrixOnlyStores && contact.Transfer.Rate > 0),
            contact => (contact.Matrix, contact.Fissures),
            (contact, neighbour, slot) => new TransferLink(neighbour, slot, contact.MatrixPart, contact.FissurePart, contact.Volume * contact.Transfer.Rate),
            law
        );
}

/// <summary>Γw = rate·k̄r·(hf - hm), where k̄r is the mean of the matrix's kr at the two heads (Gerke and van Genuchten 1993).</summary>
internal readonly struct HeadTransfer(FlowState state) : IFluxLaw<TransferLink>
{
    public Flux Flow(int node, in TransferLink connection, Linearization slopes)
    {
        double matrixHead = state.PressureHead[Math.Min(node, connection.Neighbour)];
        double fissureHead = state.PressureHead[Math.Max(node, connection.Neighbour)];
        double drop = fissureHead - matrixHead;
        Hydraulics within = state.HydraulicsOf(connection.MatrixPart);
        LawTable law = state.Laws[state.Graph.Parts[connection.MatrixPart].Material];
        Hydraulics atWall = law.At(fissureHead);
        double mean = 0.5 * (within.RelativeConductivity + atWall.RelativeConductivity);
        double byFissures = 0.5 * atWall.ConductivitySlope * drop;
        double byMatrix = 0.5 * within.ConductivitySlope * drop;
        (byFissures, byMatrix) = slopes switch
        {
            Linearization.Newton => (byFissures, byMatrix),
            Linearization.Monotone => (Math.Max(byFissures, 0), Math.Min(byMatrix, 0)),
            _ => (0, 0),
        };
        Flux toMatrix = connection.Rate * new Flux(mean * drop, mean + byFissures, byMatrix - mean, mean);
        return node > connection.Neighbour ? toMatrix : toMatrix.Reversed;
    }
}

/// <summary>Γw = rate·(Se,f - Se,m), into a matrix that only stores (Šimůnek and others 2003).</summary>
internal readonly struct SaturationTransfer(FlowState state) : IFluxLaw<TransferLink>
{
    /// <summary>Each Se counts as this much more for each metre of pressure head, so that a full matrix still has a head (1/m).</summary>
    private const double LeastSlope = 1e-8;

    /// <summary>That holds down to this pressure head, which is beyond any air entry (m).</summary>
    private const double LeastHead = -100;

    public Flux Flow(int node, in TransferLink connection, Linearization slopes)
    {
        (double matrix, double byMatrix) = Saturation(Math.Min(node, connection.Neighbour), connection.MatrixPart);
        (double fissures, double byFissures) = Saturation(Math.Max(node, connection.Neighbour), connection.FissurePart);

        // Se rounds as a head of about a metre does, whatever its slope.
        Flux toMatrix = connection.Rate * new Flux(fissures - matrix, byFissures, -byMatrix, Math.Max(Math.Max(byMatrix, byFissures), 1));
        return node > connection.Neighbour ? toMatrix : toMatrix.Reversed;
    }

    private (double Value, double Slope) Saturation(int node, int part)
    {
        double range = state.Laws[state.Graph.Parts[part].Material].Law.Range;
        Hydraulics water = state.HydraulicsOf(part);
        double head = Math.Max(state.PressureHead[node], LeastHead);
        return ((water.Drainable / range) + (LeastSlope * head), (water.Capacity / range) + (head > LeastHead ? LeastSlope : 0));
    }
}
