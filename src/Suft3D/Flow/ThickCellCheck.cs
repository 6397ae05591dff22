using Suft3D.Discretization;
using Suft3D.Materials;
using Suft3D.Materials.Laws;
using Suft3D.Numerics;

namespace Suft3D.Flow;

internal enum ThickCellFault
{
    /// <summary>Rain exceeds the conductivity, and the wetting front at ponding would be thinner than the top cell.</summary>
    Ponding,

    /// <summary>A water table has risen under draining ground, whose water the cell then gives up all at once.</summary>
    WaterTableJump,

    /// <summary>Unsaturated rock on a fracture's wall fills with its water, far faster than a front would cross the cell.</summary>
    FractureWall,
}

/// <summary>The worst place for one fault.</summary>
/// <param name="Fault">What goes wrong.</param>
/// <param name="Place">Where.</param>
/// <param name="Thickness">Of the cell there (m).</param>
/// <param name="Needed">The thickness that would cure it (m).</param>
internal readonly record struct ThickCell(ThickCellFault Fault, Vector3D Place, double Thickness, double Needed);

/// <summary>Watches each step for cells that are too thick for what happens in them, where that can be told cheaply.</summary>
internal sealed class ThickCellCheck(FlowState state)
{
    /// <summary>The cells that a wetting front needs behind it when the surface ponds.</summary>
    private const double CellsInFront = 2;

    /// <summary>Ground with less room than this, as a water content, has no front to resolve.</summary>
    private const double LeastDeficit = 0.01;

    /// <summary>The largest jump of a water table that passes without a word (m).</summary>
    private const double LargestJump = 0.5;

    private const int Numbers = 5;
    public const string SavedName = "flow.thickest_cells";

    /// <summary>A wall's node may store this many times the water that it passes on.</summary>
    private const double MostStored = 4;

    private readonly WallShare[] walls = [.. state.Exchanges.Walls.Where(wall => state.Halo.Owns(wall.Rock) && state.DrainsAt(wall.Rock)).DistinctBy(wall => wall.Rock)];

    private readonly ThickCell[] worst = [.. Enum.GetValues<ThickCellFault>().Select(fault => new ThickCell(fault, default, 0, 1))];

    public IEnumerable<ThickCell> Found => WorstOfAllRanks().Where(cell => cell.Thickness > cell.Needed);

    public void Sync(SavedState saved)
    {
        if (saved.Knows(SavedName))
        {
            double[] numbers = [.. WorstOfAllRanks().SelectMany(cell => (double[])[cell.Place.X, cell.Place.Y, cell.Place.Z, cell.Thickness, cell.Needed])];
            saved.Sync(SavedName, numbers);
            foreach ((int fault, double[] cell) in numbers.Chunk(Numbers).Index())
            {
                worst[fault] = new((ThickCellFault)fault, new(cell[0], cell[1], cell[2]), cell[3], cell[4]);
            }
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
            if (headsBefore[node] < 0 && state.PressureHead[node] >= 0 && state.Halo.Owns(node))
            {
                InspectRise(node);
            }
        }

        foreach (WallShare wall in walls)
        {
            if (headsBefore[wall.Rock] < Math.Min(state.PressureHead[wall.Rock], 0))
            {
                InspectWall(wall, step, headsBefore[wall.Rock]);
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
            if (state.Graph.NeighbourOf(link) != below.Neighbour || rain <= capacity)
            {
                continue;
            }

            LawTable law = state.Laws[state.Graph.Parts[link.OwnPart].Material];
            LawSample soil = law.Sample(headsBefore[below.Neighbour]);
            if (law.Law.Range - soil.Water.Value > LeastDeficit)
            {
                double suction = CurvePoint.Area(law.Sample(0).Conductivity, soil.Conductivity);
                Note(new(ThickCellFault.Ponding, state.Graph[node].Position, below.Height, suction / ((rain / capacity) - 1) / CellsInFront));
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
        double share = (state.HydraulicsOf(part).Drainable - drained.Drainable) / (law.Law.Range - drained.Drainable);
        if (share > 0)
        {
            Note(new(ThickCellFault.WaterTableJump, state.Graph[node].Position, above.Height, LargestJump / share));
        }
    }

    /// <summary>What a wall's node stores, over what it passes on into the rock, goes as the square of its cell's thickness.</summary>
    private void InspectWall(in WallShare wall, FlowStep step, double headBefore)
    {
        ControlVolumes graph = state.Graph;
        (Link inward, double thickness) = Inward(wall);
        if (thickness == 0)
        {
            return;
        }

        ref readonly Part part = ref graph.Parts[inward.OwnPart];
        LawTable law = state.Laws[part.Material];
        LawSample near = law.Sample(state.PressureHead[wall.Rock]);
        LawSample within = law.Sample(state.Head[graph.NeighbourOf(inward)] - state.Elevation[wall.Rock]);
        if (near.Water.Value - within.Water.Value > LeastDeficit)
        {
            double stored = part.Volume * (near.Water.Value - law.Sample(headBefore).Water.Value) / step.Period.Length;
            double taken = Math.Min(stored, step.EdgeFlow[step.Pattern.Slot(wall.Fracture, wall.Rock)]);
            double conductivity = graph.Mesh.ShareOf(wall.Cell) * wall.Normal.Dot(graph.Conductivities[wall.Cell] * wall.Normal);
            double area = 2 * part.Volume / graph.Mesh.ShareOf(wall.Cell) / thickness;
            double passed = conductivity * area * CurvePoint.Area(near.Conductivity, within.Conductivity) / thickness;
            Note(new(ThickCellFault.FractureWall, graph[wall.Rock].Position, thickness, taken > 0 ? thickness * Math.Sqrt(MostStored * passed / taken) : thickness));
        }
    }

    /// <summary>The edge of a wall's node that leads farthest from the fracture, and that distance (m).</summary>
    private (Link Link, double Distance) Inward(in WallShare wall)
    {
        (Link Link, double Distance) farthest = default;
        Consider(state.Graph.SteepLinks[wall.Rock], wall);
        Consider(state.Graph.LateralLinks[wall.Rock], wall);
        return farthest;

        void Consider(ReadOnlySpan<Link> links, in WallShare from)
        {
            foreach (Link link in links)
            {
                double distance = Math.Abs(from.Normal.Dot(state.Graph.Mesh.Nodes[state.Graph.NeighbourOf(link)] - state.Graph.Mesh.Nodes[from.Rock]));
                farthest = distance > farthest.Distance ? (link, distance) : farthest;
            }
        }
    }

    private ThickCell[] WorstOfAllRanks()
    {
        Array.ForEach(state.Ranks.Concat([.. worst]), Note);
        return worst;
    }

    private void Note(ThickCell cell)
    {
        ThickCell known = worst[(int)cell.Fault];
        worst[(int)cell.Fault] = cell.Thickness * known.Needed > known.Thickness * cell.Needed ? cell : known;
    }
}
