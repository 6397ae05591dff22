using Suft3D.Discretization;
using Suft3D.Flow;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Capture;

/// <summary>Reads the present flows, as a <see cref="FlowLayout"/> lays them out.</summary>
internal sealed class FlowSampler(FlowLayout layout, FlowStep step, WorkTeam team)
{
    private const int MostEdges = 12;

    private readonly FlowState state = layout.State;
    private readonly UnitFlows? unitFlows = layout.State.Drains ? new(layout.State, team) : null;
    private readonly Dictionary<(int, int), int> links = layout.Links.Index().ToDictionary(link => link.Item, link => layout.FirstLink + link.Index);
    private readonly float[] values = new float[layout.Length];

    /// <summary>The array holds until the next call.</summary>
    public float[] Read()
    {
        unitFlows?.Update();
        team.For(layout.Mesh.RockCellCount, this, static (self, batch) => self.ReadCells(batch));
        team.For(layout.Graph.MeshNodeCount, this, static (self, batch) => self.ReadParts(batch));
        foreach (((int from, int to), int value) in links)
        {
            values[value] = (float)step.FinalFlow(step.Pattern.Slot(from, to));
        }

        step.Diversions.ForEach(Undo);
        foreach ((int index, (int number, int place)) in layout.Inlets.Index())
        {
            Port port = step.Ports[number];
            values[layout.FirstInlet + index] = (float)(port.Evaporation.ElementAtOrDefault(place) - port.Inflow[place]);
        }

        return values;
    }

    /// <summary>The water that flushes a bore is still in the flows of the cells.</summary>
    private void Undo(Diversion diversion)
    {
        int bore = Enumerable
            .Range(layout.Graph.MeshNodeCount, layout.Graph.Bores.Count)
            .First(node => links.ContainsKey((diversion.From, node)) && links.ContainsKey((node, diversion.To)));
        foreach ((int from, int to) in ((int, int)[])[(diversion.From, bore), (bore, diversion.To), (diversion.To, diversion.From)])
        {
            if (links.TryGetValue((from, to), out int value))
            {
                values[value] -= (float)diversion.Rate;
                values[links[(to, from)]] += (float)diversion.Rate;
            }
        }
    }

    private void ReadCells(Batch batch)
    {
        Mesh mesh = layout.Mesh;
        var integrals = new CellIntegrals(mesh);
        Span<double> byPair = stackalloc double[ReferenceCell.MostPairs];
        Span<double> byEdge = stackalloc double[MostEdges];
        for (int cell = batch.From; cell < batch.To; cell++)
        {
            byEdge.Clear();
            foreach (int own in (ReadOnlySpan<int>)[cell, mesh.Continua.TwinCellOf(cell)])
            {
                if (own != Continua.None)
                {
                    integrals.Load(own);
                    CellFlows.FindPairFlows(state, own, integrals, byPair, unitFlows);
                    EdgeRouting.Add(mesh.Shapes[cell], byPair, byEdge);
                }
            }

            for (int value = layout.FirstEdge(cell); value < layout.FirstEdge(cell + 1); value++)
            {
                values[value] = (float)byEdge[value - layout.FirstEdge(cell)];
            }
        }
    }

    private void ReadParts(Batch batch)
    {
        for (int node = batch.From; node < batch.To; node++)
        {
            for (int part = layout.Graph.PartStart[node]; part < layout.Graph.PartStart[node + 1]; part++)
            {
                (double upper, double lower) = unitFlows?.Halves.ConductivityOf(part) ?? (1, 1);
                int first = layout.FirstPart + (FlowLayout.PartValues * part);
                values[first] = (float)upper;
                values[first + 1] = (float)lower;
                values[first + 2] = (float)state.Storage.Split(node, part).Mobile;
            }
        }
    }
}
