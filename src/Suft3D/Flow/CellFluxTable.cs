using System.Runtime.CompilerServices;
using Suft3D.Discretization;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>Each cell's mean flux as a sum over its links' unit flows and its corners' heads, for a run that needs it in every step. It has no buoyancy.</summary>
internal sealed class CellFluxTable
{
    private readonly FlowState state;
    private readonly UnitFlows? unitFlows;
    private readonly Rows<Term> byLinks;
    private readonly Rows<Term> byHeads;

    public CellFluxTable(FlowState state, UnitFlows? unitFlows, WorkTeam team)
    {
        this.state = state;
        this.unitFlows = unitFlows;
        int cells = state.Graph.Mesh.CellCount;
        var links = new RowBuilder<Term>(cells, Batches.Fine(cells).Count);
        var heads = new RowBuilder<Term>(cells, Batches.Fine(cells).Count);
        team.For(cells, (Self: this, links, heads), static (s, batch) => s.Self.Tabulate(s.links, s.heads, batch));
        byLinks = links.Build();
        byHeads = heads.Build();
    }

    /// <summary>m/s.</summary>
    public Vector3D FluxIn(int cell)
    {
        Vector3D flux = unitFlows is null ? default : Sum(byLinks[cell], unitFlows.Values, 0);
        return byHeads[cell].IsEmpty
            ? flux
            : flux + (CornerPair.CrossConductivity(state, cell) * Sum(byHeads[cell], state.Head, state.Head[state.Graph.Mesh.NodesOf(cell)[0]]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector3D Sum(ReadOnlySpan<Term> terms, double[] values, double origin)
    {
        Vector3D sum = default;
        foreach (ref readonly Term term in terms)
        {
            sum += (values[term.Index] - origin) * new Vector3D(term.X, term.Y, term.Z);
        }

        return sum;
    }

    private void Tabulate(RowBuilder<Term> links, RowBuilder<Term> heads, Batch batch)
    {
        Mesh mesh = state.Graph.Mesh;
        var integrals = new CellIntegrals(mesh);
        Span<CornerPair> buffer = stackalloc CornerPair[ReferenceCell.MostPairs];
        Span<Vector3D> byCorner = stackalloc Vector3D[ReferenceCell.MostCorners];
        for (int cell = batch.From; cell < batch.To; cell++)
        {
            integrals.Load(cell);
            byCorner.Clear();
            Span<CornerPair> pairs = mesh.PipeOf(cell) is null ? CornerPair.List(state, cell, integrals, buffer) : [];
            double perVolume = 1 / integrals.Volume;
            for (int pair = 0; pair < pairs.Length; pair++)
            {
                (int a, int b) = integrals.Pairs[pair];
                Vector3D edge = perVolume * (integrals.Corners[b] - integrals.Corners[a]);
                byCorner[a] += pairs[pair].Cross * edge;
                byCorner[b] -= pairs[pair].Cross * edge;
                if (pairs[pair].TwoPoint > 0)
                {
                    links.Add(batch.Index, cell, Term.Of(unitFlows!.IndexOf(pairs[pair], integrals, pair), pairs[pair].TwoPoint * edge));
                }
            }

            // Heads are counted from the first corner's, so that their differences keep their digits.
            for (int corner = 1; corner < integrals.Corners.Length; corner++)
            {
                if (byCorner[corner] != default)
                {
                    heads.Add(batch.Index, cell, Term.Of(mesh.NodesOf(cell)[corner], byCorner[corner]));
                }
            }
        }
    }

    /// <summary>The flux that one metre of a listed value adds (1/s).</summary>
    private readonly record struct Term(int Index, float X, float Y, float Z)
    {
        public static Term Of(int index, Vector3D flux) => new(index, (float)flux.X, (float)flux.Y, (float)flux.Z);
    }
}
