using System.Runtime.InteropServices;
using Suft3D.Discretization;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Transport.Porous;

/// <summary>
/// The edges' couplings -∫∇Ni·T∇Nj as sums over the components of their cells' tensors, for a run whose tensors change in every step.
/// Each edge is summed in the row of its lower node and copied to the other, so both directions agree to the last bit.
/// </summary>
internal sealed class CouplingTable
{
    private const int Components = 6;

    private readonly SparsePattern pattern;
    private readonly WorkTeam team;
    private readonly Batches batches;
    private readonly Piece[] pieces;

    /// <summary>By slot: that of the other direction.</summary>
    private readonly int[] transposes;

    /// <param name="mesh">The cells.</param>
    /// <param name="pattern">It has every edge that a tensor can couple.</param>
    /// <param name="team">The threads.</param>
    public CouplingTable(Mesh mesh, SparsePattern pattern, WorkTeam team)
    {
        this.pattern = pattern;
        this.team = team;
        batches = Batches.Coarse(mesh.Nodes.Length);
        pieces = new Piece[batches.Count];
        transposes = new int[pattern.SlotCount];
        team.For(batches, mesh, (mesh, batch) => pieces[batch.Index] = Tabulate(mesh, batch));
    }

    /// <summary>Sets the slots of the mesh's nodes, given each cell's tensor.</summary>
    public void Integrate(Func<int, SymmetricTensor> tensorOf, double[] bySlot)
    {
        team.For(batches, (Self: this, tensorOf, bySlot), static (s, batch) => s.Self.Sum(s.tensorOf, s.bySlot, batch));
        team.For(batches.Items, (Self: this, bySlot), static (s, batch) => s.Self.Mirror(s.bySlot, batch));
    }

    private static Span<double> ComponentsOf(ref SymmetricTensor tensor) => MemoryMarshal.Cast<SymmetricTensor, double>(new Span<SymmetricTensor>(ref tensor));

    private Piece Tabulate(Mesh mesh, Batch batch)
    {
        int[] cells = CellBatches.Touching(mesh, batch);
        int[] start = new int[(Components * cells.Length) + 1];
        List<Term> terms = [];
        var integrals = new CellIntegrals(mesh);
        Span<int> slots = stackalloc int[ReferenceCell.MostPairs];
        for (int index = 0; index < cells.Length; index++)
        {
            integrals.Load(cells[index]);
            ReadOnlySpan<int> nodes = mesh.NodesOf(cells[index]);
            for (int pair = 0; pair < integrals.Pairs.Length; pair++)
            {
                (int a, int b) = integrals.Pairs[pair];
                int lower = Math.Min(nodes[a], nodes[b]);
                int place = batch.Contains(lower) ? pattern.Neighbours(lower).IndexOf(Math.Max(nodes[a], nodes[b])) : -1;
                slots[pair] = place < 0 ? -1 : pattern.RowStart[lower] + place;
            }

            for (int component = 0; component < Components; component++)
            {
                SymmetricTensor unit = default;
                ComponentsOf(ref unit)[component] = 1;
                ReadOnlySpan<double> couplings = integrals.Couple(unit);
                for (int pair = 0; pair < couplings.Length; pair++)
                {
                    if (slots[pair] >= 0 && couplings[pair] != 0)
                    {
                        terms.Add(new(slots[pair], (float)couplings[pair]));
                    }
                }

                start[(Components * index) + component + 1] = terms.Count;
            }
        }

        for (int node = batch.From; node < batch.To; node++)
        {
            for (int slot = pattern.RowStart[node]; slot < pattern.RowStart[node + 1] && pattern.Columns[slot] < node; slot++)
            {
                transposes[slot] = pattern.Slot(pattern.Columns[slot], node);
            }
        }

        return new(cells, new(start, [.. terms]));
    }

    private void Sum(Func<int, SymmetricTensor> tensorOf, double[] bySlot, Batch batch)
    {
        bySlot.AsSpan(pattern.RowStart[batch.From]..pattern.RowStart[batch.To]).Clear();
        (int[] cells, (int[] start, Term[] terms)) = pieces[batch.Index];
        int next = 0;
        for (int index = 0; index < cells.Length; index++)
        {
            SymmetricTensor tensor = tensorOf(cells[index]);
            Span<double> components = ComponentsOf(ref tensor);
            for (int component = 0; component < Components; component++)
            {
                double value = components[component];
                int end = start[(Components * index) + component + 1];
                for (; next < end; next++)
                {
                    bySlot[terms[next].Slot] += value * terms[next].Coupling;
                }
            }
        }
    }

    private void Mirror(double[] bySlot, Batch batch)
    {
        int[] columns = pattern.Columns;
        int[] other = transposes;
        for (int node = batch.From; node < batch.To; node++)
        {
            int end = pattern.RowStart[node + 1];
            for (int slot = pattern.RowStart[node]; slot < end && columns[slot] < node; slot++)
            {
                bySlot[slot] = bySlot[other[slot]];
            }
        }
    }

    /// <summary>What a unit of one component of a cell's tensor adds to an edge (m).</summary>
    private readonly record struct Term(int Slot, float Coupling);

    /// <summary>The cells that touch one batch of nodes, and their terms, by cell and then by component.</summary>
    private sealed record Piece(int[] Cells, Rows<Term> Terms);
}
