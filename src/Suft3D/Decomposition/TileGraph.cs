using Suft3D.Numerics;

namespace Suft3D.Decomposition;

/// <summary>The tiles as a graph to be cut. Tiles that must stay together are one vertex, and its weight is their count of points.</summary>
internal sealed class TileGraph(PlanCells plan, Tiles tiles)
{
    /// <summary>An edge weighs as its coupling, 1/length², against that of its cell's longest. It is at most this.</summary>
    private const double HeaviestEdge = 100;
    private const int None = -1;

    /// <summary>By tile: another of its set, or itself (union-find).</summary>
    private readonly int[] parents = [.. Enumerable.Range(0, tiles.Count)];

    public void Join(int tile, int other) => parents[Root(tile)] = Root(other);

    /// <summary>The rank of each tile.</summary>
    public int[] Cut(Communicator ranks)
    {
        int[] vertexOfRoot = [.. Enumerable.Repeat(None, tiles.Count)];
        int[] vertexOfPoint = new int[plan.Points.Length];
        List<int> weights = [];
        for (int point = 0; point < vertexOfPoint.Length; point++)
        {
            int root = Root(tiles.At(plan.Points[point]));
            if (vertexOfRoot[root] == None)
            {
                vertexOfRoot[root] = weights.Count;
                weights.Add(0);
            }

            vertexOfPoint[point] = vertexOfRoot[root];
            weights[vertexOfRoot[root]]++;
        }

        Rows<(int Other, int Weight)> edges = Rows.Of<(int, int)>(weights.Count, [.. Edges(vertexOfPoint).Select(edge => (edge.Key.From, (edge.Key.To, edge.Value)))]);
        int[] rankOfVertex = weights.Count <= ranks.Count ? [.. Enumerable.Range(0, weights.Count)]
            : ranks.Count == 1 ? new int[weights.Count]
            : ranks.Partition(new(edges.Start, Array.ConvertAll(edges.Items, edge => edge.Other)), [.. weights], Array.ConvertAll(edges.Items, edge => edge.Weight));
        int[] rankOfRoot = Array.ConvertAll(vertexOfRoot, vertex => vertex == None ? None : rankOfVertex[vertex]);
        FillEmptyTiles(rankOfRoot);
        return [.. Enumerable.Range(0, tiles.Count).Select(tile => rankOfRoot[Root(tile)])];
    }

    private int Root(int tile)
    {
        while (parents[tile] != tile)
        {
            parents[tile] = parents[parents[tile]];
            tile = parents[tile];
        }

        return tile;
    }

    private Dictionary<(int From, int To), int> Edges(int[] vertexOfPoint)
    {
        Dictionary<(int, int), int> edges = [];
        for (int cell = 0; cell < plan.Count; cell++)
        {
            (Vector3D low, Vector3D high) = plan.BoxOf(cell);
            foreach (int from in plan.Corners[cell])
            {
                foreach (int to in plan.Corners[cell])
                {
                    (int, int) edge = (vertexOfPoint[from], vertexOfPoint[to]);
                    if (edge.Item1 != edge.Item2)
                    {
                        double shortness = (high - low).HorizontalLength / (plan.Points[from] - plan.Points[to]).HorizontalLength;
                        edges[edge] = edges.GetValueOrDefault(edge) + (int)Math.Round(Math.Min(shortness * shortness, HeaviestEdge));
                    }
                }
            }
        }

        return edges;
    }

    /// <summary>A tile with no point may still hold an observation, so it goes to the nearest rank.</summary>
    private void FillEmptyTiles(int[] rankOfRoot)
    {
        bool[] isReached = [.. Enumerable.Range(0, tiles.Count).Select(tile => rankOfRoot[Root(tile)] != None)];
        var queue = new Queue<int>(Enumerable.Range(0, tiles.Count).Where(tile => isReached[tile]));
        while (queue.TryDequeue(out int tile))
        {
            foreach (int other in tiles.Beside(tile).Where(other => !isReached[other]))
            {
                isReached[other] = true;
                rankOfRoot[Root(other)] = rankOfRoot[Root(other)] == None ? rankOfRoot[Root(tile)] : rankOfRoot[Root(other)];
                queue.Enqueue(other);
            }
        }
    }
}
