using Suft3D.Discretization;
using Suft3D.Discretization.Wells;
using Suft3D.Materials;
using Suft3D.Meshes;

namespace Suft3D.Flow.Connections;

/// <summary>The segments and the walls of all the pipes, as lists of connections. Each segment is worked out once, ahead of the rows that read it.</summary>
internal sealed class PipeConnections
{
    private readonly FlowState state;
    private readonly PipeSegment[] segments;
    private readonly PipeLeakage leakage;

    public PipeConnections(FlowState state)
    {
        this.state = state;
        segments = [.. state.Graph.Mesh.Continua.Pipes.SelectMany(Along), .. state.Graph.Bores.SelectMany(Mouths)];
        Segments = ConnectionList.BothWays(
            state.Graph.Pattern,
            segments,
            segment => (segment.First, segment.Second),
            (segment, neighbour, slot) => new SegmentLink(neighbour, slot, segment),
            default(SegmentFlow)
        );
        leakage = new PipeLeakage(state);
        Walls = ConnectionList.BothWays(
            state.Graph.Pattern,
            state.Exchanges.Pipes.Index(),
            contact => (contact.Item.Node, contact.Item.Ground),
            (contact, neighbour, slot) => new PipeWallLink(neighbour, slot, contact.Index),
            leakage
        );
    }

    public IConnectionList Segments { get; }

    public IConnectionList Walls { get; }

    /// <summary>Their rows can change while their heads stay the same.</summary>
    public IEnumerable<int> Nodes => segments.SelectMany(segment => (int[])[segment.First, segment.Second]).Concat(state.Exchanges.Pipes.Select(contact => contact.Ground));

    /// <summary>Call before each solution, so that none depends on an earlier one's iterations.</summary>
    public void Begin()
    {
        Array.ForEach(segments, segment => segment.Forget());
        leakage.Begin();
    }

    public void Update(FlowEquations equations)
    {
        foreach (PipeSegment segment in segments)
        {
            segment.Update(equations);
        }
    }

    private PipeHydraulics LawOf(int cell) => state.Materials[state.Graph.CellMaterials[cell]].Pipe!;

    private (int Node, double Invert) End(int node, PipeHydraulics pipe) => (node, state.Elevation[node] - pipe.Section.Diameter);

    private IEnumerable<PipeSegment> Along(LaidPipe laid) =>
        from cell in Enumerable.Range(0, laid.Nodes.Length - 1)
        let pipe = LawOf(laid.FirstCell)
        select new PipeSegment(End(laid.Nodes[cell], pipe), End(laid.Nodes[cell + 1], pipe), laid.Distances[cell + 1] - laid.Distances[cell], pipe);

    /// <summary>An adit's mouth is a level piece of it, one diameter long.</summary>
    private IEnumerable<PipeSegment> Mouths(Bore bore, int well) =>
        from node in bore.Adits
        let pipe = LawOf(state.Graph.CellsAround(node)[0])
        let mouth = End(node, pipe)
        select new PipeSegment(mouth, (state.Graph.NodeOfBore(well), mouth.Invert), pipe.Section.Diameter, pipe) { Well = well };

    private readonly record struct SegmentLink(int Neighbour, int Slot, PipeSegment Segment) : IConnection
    {
        public int OwnPart => -1;
    }

    private readonly struct SegmentFlow : IFluxLaw<SegmentLink>
    {
        public Flux Flow(int node, in SegmentLink connection, Linearization slopes) =>
            node == connection.Segment.First ? connection.Segment.Flux : connection.Segment.Flux.Reversed;
    }
}
