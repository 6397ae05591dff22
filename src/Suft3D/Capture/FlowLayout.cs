using Suft3D.Discretization;
using Suft3D.Flow;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Capture;

/// <summary>A way by which water leaves a node other than through the rock's cells: to a port, or to another node.</summary>
/// <param name="Port">Its number, or <see cref="FlowLayout.None"/>.</param>
/// <param name="Node">The other node, or <see cref="FlowLayout.None"/>.</param>
/// <param name="Value">Where a <see cref="MeanFlow"/> has its rate.</param>
internal readonly record struct Exchange(int Port, int Node, int Value);

/// <summary>
/// Where the values of a <see cref="MeanFlow"/> lie. Paths treat a matrix and its fissures as one ground, on the matrix's nodes.
/// The nodes of fractures, pipes and bores are well mixed.
/// </summary>
internal sealed class FlowLayout
{
    public const int None = -1;

    /// <summary>Each part has its mean kr above and below its node, and its mobile water content.</summary>
    public const int PartValues = 3;

    private readonly int[] firstEdges;
    private readonly HashSet<int>[] portNodes;

    /// <param name="state">Its graph and materials.</param>
    /// <param name="step">Its ports.</param>
    /// <param name="diffusePorts">Those that take water from all through the ground, as roots do. They end no path.</param>
    public FlowLayout(FlowState state, FlowStep step, IReadOnlySet<int> diffusePorts)
    {
        State = state;
        Dictionary<CellShape, int> edgeCounts = Mesh.Shapes.Take(Mesh.RockCellCount).Distinct().ToDictionary(shape => shape, shape => SubVolume.EdgesOf(ReferenceCell.Of(shape)).Length);
        firstEdges = CompressedRows.CountsToStarts([0, .. Mesh.Shapes.Take(Mesh.RockCellCount).Select(shape => edgeCounts[shape])]);
        Links = [.. Enumerable.Range(0, Graph.NodeCount).Where(node => Mesh.Continua.IsCut || IsMixed(node)).SelectMany(LinksOf).Distinct()];
        Inlets = [.. from port in step.Ports.Index() where !diffusePorts.Contains(port.Index) from place in Enumerable.Range(0, port.Item.Nodes.Length) select (port.Index, place)];
        portNodes = [.. step.Ports.Select(port => port.Nodes.Select(HostOf).ToHashSet())];
        IEnumerable<(int From, Exchange Way)> ways = Links
            .Select((link, index) => (HostOf(link.From), new Exchange(None, HostOf(link.To), FirstLink + index)))
            .Concat(Inlets.Select((inlet, index) => (HostOf(step.Ports[inlet.Port].Nodes[inlet.Place]), new Exchange(inlet.Port, None, FirstInlet + index))));
        Exchanges = ways.ToLookup(way => way.From, way => way.Way);
    }

    public FlowState State { get; }

    public ControlVolumes Graph => State.Graph;

    public Mesh Mesh => Graph.Mesh;

    /// <summary>The edges that no cell of the ground has, in both directions.</summary>
    public (int From, int To)[] Links { get; }

    /// <summary>Each port's nodes, by their places in it.</summary>
    public (int Port, int Place)[] Inlets { get; }

    /// <summary>By node.</summary>
    public ILookup<int, Exchange> Exchanges { get; }

    public int FirstLink => firstEdges[^1];

    public int FirstInlet => FirstLink + Links.Length;

    public int FirstPart => FirstInlet + Inlets.Length;

    public int Length => FirstPart + (PartValues * Graph.Parts.Length);

    public int FirstEdge(int cell) => firstEdges[cell];

    public bool IsMixed(int node) => Graph.ContinuumOf(node) is Continuum.Fracture or Continuum.Pipe or Continuum.Bore;

    public int HostOf(int node) => Graph.ContinuumOf(node) == Continuum.Fissures ? Mesh.Continua.TwinOf(node) : node;

    /// <summary>Whether an exchange reaches a node of the rock too, so that it may pass through a face between them.</summary>
    public bool Reaches(Exchange way, int node) =>
        way.Port != None ? portNodes[way.Port].Contains(node)
        : Graph.ContinuumOf(way.Node) == Continuum.Fracture && Mesh.Continua.FractureAt(Mesh.Continua.VertexOf(node)) != Continua.None;

    private IEnumerable<(int From, int To)> LinksOf(int node) =>
        from other in Graph.Pattern.Neighbours(node).ToArray()
        where IsMixed(node) || IsMixed(other) || (HostOf(node) != HostOf(other) && Mesh.Continua.VertexOf(node) == Mesh.Continua.VertexOf(other))
        from link in ((int, int)[])[(node, other), (other, node)]
        select link;
}
