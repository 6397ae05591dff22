using System.Runtime.InteropServices;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Discretization;

/// <summary>Turns a mesh into control volumes, by control-volume finite elements. Each batch of nodes sums its own rows.</summary>
internal sealed class Discretizer
{
    /// <summary>A coupling this much smaller than its cell's largest is a zero that rounding has disturbed.</summary>
    private const double Rounding = 1e-12;

    private readonly List<Term> terms = [];
    private readonly List<Part> parts = [];
    private readonly List<Link> links = [];
    private readonly List<int> columns = [];
    private readonly int[] newestTerm;
    private readonly Batch batch;

    private Discretizer(Batch batch)
    {
        this.batch = batch;
        newestTerm = [.. Enumerable.Repeat(-1, batch.Length)];
    }

    /// <summary>Builds the graph, with one more node for each screen.</summary>
    public static ControlVolumes Build(Mesh mesh, Conductivities conductivities, IReadOnlyList<int[]> screens, WorkTeam team)
    {
        int meshNodes = mesh.Nodes.Length,
            size = meshNodes + screens.Count;
        int[] partStart = new int[size + 1],
            linkStart = new int[size + 1],
            rowStart = new int[size + 1];
        ILookup<int, int> bores = screens
            .SelectMany((screen, well) => screen.Select(node => (node, Bore: meshNodes + well)))
            .ToLookup(edge => edge.node, edge => edge.Bore);
        var pieces = new (List<Part> Parts, List<Link> Links, List<int> Columns)[WorkTeam.BatchCount(meshNodes)];
        team.For(meshNodes, pieces, (pieces, batch) =>
        {
            var rows = new Discretizer(batch);
            rows.Integrate(mesh, conductivities);
            (rows.parts.Capacity, rows.links.Capacity, rows.columns.Capacity) = (
                batch.Length,
                rows.terms.Count - batch.Length,
                rows.terms.Count - batch.Length
            );
            var row = new List<Term>();
            for (int node = batch.From; node < batch.To; node++)
            {
                (partStart[node + 1], linkStart[node + 1], rowStart[node + 1]) = rows.Emit(node, row, bores);
            }

            pieces[batch.Index] = (rows.parts, rows.links, rows.columns);
        });
        for (int well = 0; well < screens.Count; well++)
        {
            rowStart[meshNodes + well + 1] = screens[well].Length;
        }

        int[] allColumns = CompressedRows.Join([.. pieces.Select(piece => piece.Columns), .. screens.Select(screen => screen.Order().ToList())]);
        var graph = new ControlVolumes(
            mesh,
            conductivities,
            new SparsePattern(CompressedRows.CountsToStarts(rowStart), allColumns),
            CompressedRows.CountsToStarts(partStart),
            CompressedRows.Join([.. pieces.Select(piece => piece.Parts)]),
            CompressedRows.CountsToStarts(linkStart),
            CompressedRows.Join([.. pieces.Select(piece => piece.Links)])
        );
        team.For(meshNodes, graph, NumberLinks);
        return graph;
    }

    /// <summary>Links leave <see cref="Emit"/> with a material in place of their parts, and a slot counted from their row's start.</summary>
    private static void NumberLinks(ControlVolumes graph, Batch batch)
    {
        for (int node = batch.From; node < batch.To; node++)
        {
            for (int k = graph.LinkStart[node]; k < graph.LinkStart[node + 1]; k++)
            {
                (int neighbour, int place, int material, _, double coupling) = graph.Links[k];
                graph.Links[k] = new Link(
                    neighbour,
                    graph.Pattern.RowStart[node] + place,
                    graph.PartOf(node, material),
                    graph.PartOf(neighbour, material),
                    coupling
                );
            }
        }
    }

    private void Integrate(Mesh mesh, Conductivities conductivities)
    {
        var integrals = new CellIntegrals(mesh);
        terms.Capacity = 8 * batch.Length;
        foreach (int cell in CellBatches.Touching(mesh, batch))
        {
            int material = conductivities.CellMaterials[cell];
            ReadOnlySpan<int> nodes = mesh.NodesOf(cell);
            integrals.Load(cell);
            for (int corner = 0; corner < nodes.Length; corner++)
            {
                Add(nodes[corner], nodes[corner], material, integrals.Volumes[corner], 0);
            }

            ReadOnlySpan<double> couplings = integrals.Couple(conductivities[cell]);
            double noise = 0;
            foreach (double coupling in couplings)
            {
                noise = double.MaxNative(noise, Rounding * coupling);
            }

            for (int pair = 0; pair < couplings.Length; pair++)
            {
                if (Math.Abs(couplings[pair]) > 0.01 * noise)
                {
                    (int a, int b) = integrals.Pairs[pair];
                    Add(nodes[a], nodes[b], material, couplings[pair], noise);
                    Add(nodes[b], nodes[a], material, couplings[pair], noise);
                }
            }
        }
    }

    private void Add(int node, int neighbour, int material, double value, double noise)
    {
        if (node < batch.From || node >= batch.To)
        {
            return;
        }

        ref int newest = ref newestTerm[node - batch.From];
        Span<Term> all = CollectionsMarshal.AsSpan(terms);
        for (int k = newest; k >= 0; k = all[k].Previous)
        {
            if (all[k].Neighbour == neighbour && all[k].Material == material)
            {
                all[k].Value += value;
                return;
            }
        }

        terms.Add(new Term(neighbour, material, value, (float)noise, newest));
        newest = terms.Count - 1;
    }

    private (int Parts, int Links, int Columns) Emit(int node, List<Term> row, ILookup<int, int> bores)
    {
        (int firstPart, int firstLink, int firstColumn) = (parts.Count, links.Count, columns.Count);
        row.Clear();
        for (int k = newestTerm[node - batch.From]; k >= 0; k = terms[k].Previous)
        {
            row.Add(terms[k]);
        }

        CollectionsMarshal.AsSpan(row).Sort();
        foreach (Term term in row)
        {
            if (term.Neighbour == node)
            {
                parts.Add(new Part(term.Material, term.Value));
            }
            else if (Math.Abs(term.Value) > term.Noise)
            {
                if (columns.Count == firstColumn || columns[^1] != term.Neighbour)
                {
                    columns.Add(term.Neighbour);
                }

                links.Add(new Link(term.Neighbour, columns.Count - 1 - firstColumn, term.Material, term.Material, term.Value));
            }
        }

        if (bores.Contains(node))
        {
            columns.AddRange(bores[node]);
        }

        return (parts.Count - firstPart, links.Count - firstLink, columns.Count - firstColumn);
    }

    /// <summary>A running sum in a row's chain: a volume if the neighbour is the row's own node, and otherwise a coupling.</summary>
    private record struct Term(int Neighbour, int Material, double Value, float Noise, int Previous) : IComparable<Term>
    {
        public readonly int CompareTo(Term other) => Neighbour != other.Neighbour ? Neighbour - other.Neighbour : Material - other.Material;
    }
}
