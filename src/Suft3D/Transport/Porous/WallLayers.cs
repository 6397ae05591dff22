using Suft3D.Discretization;
using Suft3D.Flow;
using Suft3D.Materials;

namespace Suft3D.Transport.Porous;

/// <summary>A node of transport that holds a share of a wall's control volume. Its coupling of diffusion to the fracture is θ·Coupling (m).</summary>
internal readonly record struct WallLayer(int Node, double Share, double Coupling);

/// <summary>A node of the rock on a fracture's wall.</summary>
/// <param name="Fracture">The fracture's node.</param>
/// <param name="Shares">The pieces of the wall.</param>
/// <param name="Depth">Of its control volume, from the wall (m).</param>
/// <param name="Layers">The first is the rock's own node.</param>
internal sealed record WallNode(int Fracture, WallShare[] Shares, double Depth, WallLayer[] Layers)
{
    public int Rock => Layers[0].Node;
}

/// <summary>
/// Lets solute diffuse from a fracture into the rock on a scale finer than the cells. The control volume behind each wall is
/// a slab, and is divided by the modes of <see cref="MatrixSlabs"/>. The rock's node keeps the slowest, with 81 % of the water.
/// Each faster one is a further node of transport, with its share of the node's water, stores and solids.
/// </summary>
internal sealed class WallLayers
{
    private const int MostLayers = 10;

    /// <summary>The thinnest layer holds about this share of the fracture's own water.</summary>
    private const double Thinnest = 0.04;

    /// <summary>By the number of layers less one. Each bin has three times the modes of the one before.</summary>
    private static readonly Lazy<(double Share, double WaveNumber)[][]> Modes = new(() =>
        [.. Enumerable.Range(1, MostLayers).Select(count => MatrixSlabs.Bins([.. Enumerable.Range(1, count).Select(bin => (int)Math.Pow(3, bin) / 2)]))]
    );

    /// <summary>By compartment of a wall's node: itself and its copies in the layers, with their shares.</summary>
    private readonly Dictionary<int, (int Compartment, double Share)[]> pieces = [];

    public WallLayers(FlowState state, bool diffuses)
    {
        NodeCount = state.Graph.NodeCount;
        Dictionary<int, double> areas = state.Exchanges.Walls.AggregateBy(wall => wall.Fracture, 0.0, (sum, wall) => sum + wall.Area).ToDictionary();
        List<WallNode> walls = [];
        foreach (WallShare[] shares in state.Exchanges.Walls.GroupBy(wall => wall.Rock).OrderBy(node => node.Key).Select(node => node.ToArray()))
        {
            (int rock, int fracture, _, _, _, _, _) = shares[0];
            double area = shares.Sum(share => share.Area);
            double depth = state.Graph.VolumeOf(rock) / area;
            double finest = Thinnest * (PoreVolume(state, fracture) / areas[fracture]) / (PoreVolume(state, rock) / area);
            (double Share, double WaveNumber)[] modes = diffuses
                ? Modes.Value.FirstOrDefault(bins => bins[^1].WaveNumber * finest > 2, Modes.Value[^1])
                : [(1, Math.PI)];
            walls.Add(
                new(fracture, shares, depth, [.. modes.Select((mode, layer) => new WallLayer(layer == 0 ? rock : NodeCount++, mode.Share, Coupling(mode)))])
            );

            double Coupling((double Share, double WaveNumber) mode) => 0.25 * mode.Share * mode.WaveNumber * mode.WaveNumber * area / depth;
        }

        Walls = [.. walls];
    }

    private Dictionary<int, int> RockOfLayer => field ??= Walls.SelectMany(wall => wall.Layers[1..], (wall, layer) => (layer.Node, wall.Rock)).ToDictionary();

    public WallNode[] Walls { get; }

    /// <summary>Those of the flow, and after them the layers.</summary>
    public int NodeCount { get; private set; }

    /// <summary>Gives each layer a copy of its node's stores. Both lists grow.</summary>
    /// <param name="storeStart">The first store of each node of the flow, and the end of the last.</param>
    /// <param name="exchange">By compartment.</param>
    public void AddStores(List<int> storeStart, List<double> exchange)
    {
        foreach (WallNode wall in Walls.Where(wall => wall.Layers.Length > 1))
        {
            int first = storeStart[wall.Rock];
            int count = storeStart[wall.Rock + 1] - first;
            foreach (WallLayer _ in wall.Layers[1..])
            {
                exchange.AddRange(new double[count]);
                storeStart.Add(exchange.Count);
            }

            pieces[wall.Rock] = Array.ConvertAll(wall.Layers, layer => (layer.Node, layer.Share));
            for (int store = 0; store < count; store++)
            {
                pieces[first + store] = Array.ConvertAll(wall.Layers, layer => (storeStart[layer.Node] + store, layer.Share));
            }
        }
    }

    /// <summary>A compartment and its copies in the layers, with their shares.</summary>
    public (int Compartment, double Share)[] PiecesOf(int compartment) => pieces.GetValueOrDefault(compartment) ?? [(compartment, 1)];

    /// <summary>Shares an amount that each whole compartment has among its pieces.</summary>
    public void Divide(double[] amounts)
    {
        foreach ((int whole, (int, double)[] own) in pieces)
        {
            double amount = amounts[whole];
            foreach ((int piece, double share) in own)
            {
                amounts[piece] = share * amount;
            }
        }
    }

    /// <summary>Gives each compartment's pieces its value.</summary>
    public T[] Copy<T>(T[] values)
    {
        foreach ((int whole, (int Compartment, double)[] own) in pieces)
        {
            Array.ForEach(own, piece => values[piece.Compartment] = values[whole]);
        }

        return values;
    }

    /// <summary>The mean of a value over a compartment's pieces.</summary>
    public double Mean(double[] values, int compartment) =>
        pieces.Count > 0 && pieces.TryGetValue(compartment, out (int, double)[]? own) ? Add(values, own, isWeighted: true) : values[compartment];

    /// <summary>The sum of an amount over a compartment's pieces.</summary>
    public double Sum(double[] amounts, int compartment) =>
        pieces.Count > 0 && pieces.TryGetValue(compartment, out (int, double)[]? own) ? Add(amounts, own, isWeighted: false) : amounts[compartment];

    /// <summary>The node of the flow that a node of transport is, or is a layer of.</summary>
    public int WholeOf(int node) => RockOfLayer.GetValueOrDefault(node, node);

    private static double Add(double[] values, (int Compartment, double Share)[] own, bool isWeighted) =>
        own.Sum(piece => (isWeighted ? piece.Share : 1) * values[piece.Compartment]);

    private static double PoreVolume(FlowState state, int node) =>
        state.Graph.PartsOf(node).ToArray().Sum(part => part.Volume * state.Laws[part.Material].Law.SaturatedWater);
}
