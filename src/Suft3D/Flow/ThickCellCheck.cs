using Suft3D.Discretization;
using Suft3D.Materials;
using Suft3D.Materials.Laws;

namespace Suft3D.Flow;

internal enum ThickCellFault
{
    /// <summary>Rain exceeds the conductivity, and the wetting front at ponding would be thinner than the top cell.</summary>
    Ponding,

    /// <summary>A water table has risen under draining ground, whose water the cell then gives up all at once.</summary>
    WaterTableJump,
}

/// <summary>The worst place for one fault.</summary>
/// <param name="Fault">What goes wrong.</param>
/// <param name="Node">Where.</param>
/// <param name="Thickness">Of the cell there (m).</param>
/// <param name="Needed">The thickness that would cure it (m).</param>
internal readonly record struct ThickCell(ThickCellFault Fault, int Node, double Thickness, double Needed);

/// <summary>Watches each step for cells that are too thick for what happens in them, where that can be told cheaply.</summary>
internal sealed class ThickCellCheck(FlowState state)
{
    /// <summary>The cells that a wetting front needs behind it when the surface ponds.</summary>
    private const double CellsInFront = 2;

    /// <summary>Ground with less room than this, as a water content, has no front to resolve.</summary>
    private const double LeastDeficit = 0.01;

    /// <summary>The largest jump of a water table that passes without a word (m).</summary>
    private const double LargestJump = 0.5;

    private const int Numbers = 3;

    private readonly ThickCell[] worst = [.. Enum.GetValues<ThickCellFault>().Select(fault => new ThickCell(fault, 0, 0, 1))];

    public IEnumerable<ThickCell> Found => worst.Where(cell => cell.Thickness > cell.Needed);

    public void Sync(SavedState saved)
    {
        double[] numbers = [.. worst.SelectMany(cell => (double[])[cell.Node, cell.Thickness, cell.Needed])];
        if (saved.Knows("flow.thick_cells"))
        {
            saved.Sync("flow.thick_cells", numbers);
        }

        foreach ((int fault, double[] cell) in numbers.Chunk(Numbers).Index())
        {
            worst[fault] = new((ThickCellFault)fault, (int)cell[0], cell[1], cell[2]);
        }
    }

    public void Inspect(FlowStep step, double[] headsBefore)
    {
        if (!state.Drains)
        {
            return;
        }

        for (int index = 0; index < step.Ports.Count; index++)
        {
            Port port = step.Ports[index];
            for (int k = 0; k < port.Runoff.Length; k++)
            {
                InspectSurface(port.Nodes[k], Math.Max(port.Inflow[k], 0) + port.Runoff[k], headsBefore);
            }
        }

        for (int node = 0; node < headsBefore.Length; node++)
        {
            if (headsBefore[node] < 0 && state.PressureHead[node] >= 0)
            {
                InspectRise(node);
            }
        }
    }

    /// <summary>Green and Ampt's front is ψ/(rain/K - 1) deep when the surface ponds, where ψ = ∫kr dh from the soil's pressure head to 0.</summary>
    private void InspectSurface(int node, double rain, double[] headsBefore)
    {
        VerticalEdge below = state.Graph.Below[node];
        foreach (Link link in state.Graph.SteepLinks[node])
        {
            double capacity = link.Coupling * below.Height * state.Graph.VolumeOf(node) / state.Graph.Parts[link.OwnPart].Volume;
            if (link.Neighbour != below.Neighbour || rain <= capacity)
            {
                continue;
            }

            LawTable law = state.Laws[state.Graph.Parts[link.OwnPart].Material];
            LawSample soil = law.Sample(headsBefore[below.Neighbour]);
            if (law.Law.Range - soil.Water.Value > LeastDeficit)
            {
                double suction = CurvePoint.Area(law.Sample(0).Conductivity, soil.Conductivity);
                Note(new(ThickCellFault.Ponding, node, below.Height, suction / ((rain / capacity) - 1) / CellsInFront));
            }
        }
    }

    /// <summary>The node above one that has just saturated is about to drain to hydrostatic, into the room that is left under it.</summary>
    private void InspectRise(int node)
    {
        VerticalEdge above = state.Graph.Above[node];
        bool risesFromBelow = state.PressureHead[state.Graph.Below[node].Neighbour] > state.PressureHead[node];
        if (above.Height == 0 || !risesFromBelow || !state.IsFree(node) || state.PressureHead[above.Neighbour] >= 0)
        {
            return;
        }

        int part = state.Graph.PartStart[above.Neighbour];
        LawTable law = state.Laws[state.Graph.Parts[part].Material];
        Hydraulics drained = law.At(state.PressureHead[node] - above.Height);
        double share = (state.Hydraulics[part].Drainable - drained.Drainable) / (law.Law.Range - drained.Drainable);
        if (share > 0)
        {
            Note(new(ThickCellFault.WaterTableJump, node, above.Height, LargestJump / share));
        }
    }

    private void Note(ThickCell cell)
    {
        ThickCell known = worst[(int)cell.Fault];
        worst[(int)cell.Fault] = cell.Thickness * known.Needed > known.Thickness * cell.Needed ? cell : known;
    }
}
