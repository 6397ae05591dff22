using Suft3D.Materials;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Discretization;

/// <summary>One corner's share of one wall of a fracture's cell, in the rock or in its fissures.</summary>
/// <param name="Rock">The node of the rock or of its fissures.</param>
/// <param name="Fracture">The fracture's node.</param>
/// <param name="Cell">The solid cell behind the wall.</param>
/// <param name="Area">The share of the wall's area that this continuum has (m²).</param>
/// <param name="Normal">Of the fracture.</param>
/// <param name="Conductance">From the wall to the middle of the fracture (m²/s).</param>
/// <param name="Openness">That conductance as a share of itself and the rock's beside it: about 1 at an open fracture, and 0 at a barrier.</param>
internal readonly record struct WallShare(int Rock, int Fracture, int Cell, double Area, Vector3D Normal, double Conductance, double Openness)
{
    /// <summary>The fracture's cell.</summary>
    public int Opening { get; init; }
}

/// <summary>Joins fractures to the rock. Each wall has the resistance (b/2)/K_across, and takes no thickness from the rock.</summary>
internal static class FractureWalls
{
    /// <summary>A wall conducts at most this many times as well as the rock beside it. More would change no answer, and only cost digits.</summary>
    private const double Ideal = 1e4;

    /// <summary>The branches of a crossing are tied to it this many times more strongly than it is to its neighbours.</summary>
    private const double BranchTie = 100;

    public static WallShare[] Of(ControlVolumes graph, IReadOnlyList<Material> materials)
    {
        Mesh mesh = graph.Mesh;
        if (!mesh.Continua.IsCut)
        {
            return [];
        }

        // Fractures on one face are in series.
        var integrals = new CellIntegrals(mesh);
        List<WallShare> shares = [];
        foreach (IGrouping<Face, int> cells in mesh.FractureCells.GroupBy(cell => mesh.WallsOf(cell).MinBy(wall => wall.Cell)))
        {
            double resistance = cells.Sum(cell =>
                0.5 * mesh.ShareOf(cell) / (materials[graph.CellMaterials[cell]].ConductivityAcross ?? (graph.Conductivities[cell].Trace / 3))
            );
            AddWalls(graph, cells.First(), resistance, integrals, shares);
        }

        Dictionary<int, double> areas = shares.AggregateBy(share => share.Rock, 0.0, (sum, share) => sum + share.Area).ToDictionary();
        return [.. shares.Select(share => Limit(share, graph.CouplingOf(share.Rock) * share.Area / areas[share.Rock]))];
    }

    /// <summary>The conductances of some walls, node by node.</summary>
    public static IEnumerable<Tie> Ties(ControlVolumes graph, WallShare[] walls) =>
        walls
            .GroupBy(wall => wall.Fracture)
            .SelectMany(node =>
                graph.Mesh.Continua.IsOnCrossing(graph.Mesh.Continua.VertexOf(node.Key))
                    ? node.GroupBy(wall => wall.Opening).SelectMany(branch => OfBranch([.. branch], BranchTie * graph.CouplingOf(node.Key)))
                    : node.Select(wall => new Tie(wall.Rock, wall.Fracture, wall.Conductance))
            )
            .AggregateBy(tie => (Math.Min(tie.First, tie.Second), Math.Max(tie.First, tie.Second)), 0.0, (sum, tie) => sum + tie.Conductance)
            .Select(pair => new Tie(pair.Key.Item1, pair.Key.Item2, pair.Value));

    /// <summary>
    /// Where barriers cross, their one node would let each sector draw on all the others. So each branch is given a head of its own,
    /// tied to the node by what the fractures conduct along themselves, and that head is eliminated (the star-mesh transform).
    /// </summary>
    private static IEnumerable<Tie> OfBranch(WallShare[] walls, double along)
    {
        double toNode = along + walls.Sum(wall => wall.Conductance * Math.Min(wall.Openness / (1 - wall.Openness), Ideal));
        (int Node, double Conductance)[] star = [(walls[0].Fracture, toNode), .. walls.Select(wall => (wall.Rock, wall.Conductance))];
        double total = star.Sum(arm => arm.Conductance);
        return from first in star.Index()
               from second in star.Skip(first.Index + 1)
               where second.Node != first.Item.Node
               select new Tie(first.Item.Node, second.Node, first.Item.Conductance * second.Conductance / total);
    }

    private static WallShare Limit(WallShare share, double coupling) =>
        share with
        {
            Conductance = Math.Min(share.Conductance, Ideal * coupling),
            Openness = coupling > 0 ? share.Conductance / (share.Conductance + coupling) : 1,
        };

    /// <summary>A matrix and its fissures share a wall's conductance as they do the rock's own.</summary>
    private static void AddWalls(ControlVolumes graph, int cell, double resistance, CellIntegrals integrals, List<WallShare> shares)
    {
        Mesh mesh = graph.Mesh;
        integrals.Load(cell);
        foreach (Face wall in mesh.WallsOf(cell))
        {
            Vector3D normal = mesh.FractureOf(cell)!.Plane?.Normal ?? mesh.Outward(wall).Direction;
            int[] behind = mesh.Continua.WithTwin(wall.Cell);
            double[] conductivities = Array.ConvertAll(behind, solid => mesh.ShareOf(solid) * normal.Dot(graph.Conductivities[solid] * normal));
            foreach ((int solid, double conductivity) in behind.Zip(conductivities))
            {
                foreach (int node in mesh.NodesOf(wall with { Cell = solid }))
                {
                    int fracture = mesh.Continua.FractureAt(mesh.Continua.VertexOf(node));
                    double area = integrals.Volumes[mesh.NodesOf(cell).IndexOf(fracture)] / mesh.ShareOf(cell);
                    double conductance = area / resistance * conductivity / conductivities.Sum();
                    shares.Add(new(node, fracture, solid, mesh.ShareOf(solid) * area, normal, conductance, 1) { Opening = cell });
                }
            }
        }
    }
}
