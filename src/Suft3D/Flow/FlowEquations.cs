using System.Runtime.CompilerServices;
using Suft3D.Discretization;
using Suft3D.Flow.Connections;
using Suft3D.Materials.Laws;
using Suft3D.Numerics;

namespace Suft3D.Flow;

/// <summary>
/// Richards' equation in mixed form, for one implicit step. At each node the residual is the rate of storage, plus the
/// outflow along its connections, less the inflow from boundaries (m³/s). The Jacobian is in pressure head.
/// </summary>
internal sealed class FlowEquations
{
    /// <summary>Keeps the Jacobian of a closed region from being singular. The residual is untouched.</summary>
    private const double LeastDominance = 1e-14;

    /// <summary>The relative rounding error of a flow, and of stored water, which is a difference of areas under the retention curve.</summary>
    private const double FlowRounding = 1e-15;
    private const double StorageRounding = 1e-14;

    /// <summary>A head is never known to better than the rounding of this height (m).</summary>
    private const double LeastHead = 1e-3;

    /// <summary>Rows are assembled in runs this long, so that each term finds them still in the cache.</summary>
    private const int RunLength = 256;

    private readonly WorkTeam team;
    private readonly PipeConnections pipes;
    private readonly SubmergedRows submerged;
    private readonly List<IConnectionList> ofCells;
    private readonly List<IConnectionList> connections;
    private readonly List<IConnectionList> continuation;
    private readonly int[] inflowNodes;
    private readonly int[] boundaryNodes;
    private readonly double[] outflow;
    private readonly double[] noise;
    private readonly double[] inflow;
    private readonly double[] inflowConductance;
    private readonly double[] boundaryDrainage;
    private List<IConnectionList>? frozen;
    private (Linearization Slopes, double AddedConductivity, bool IsFrozen)? assembledWith;

    public FlowEquations(FlowState state, IEnumerable<Boundary> boundaries, WorkTeam team)
    {
        State = state;
        this.team = team;
        ControlVolumes graph = state.Graph;
        Jacobian = new SparseMatrix(graph.Pattern);
        EdgeFlow = new double[graph.Pattern.SlotCount];
        Residual = new double[graph.NodeCount];
        StoredBefore = new double[graph.NodeCount];
        Conductance = new double[graph.NodeCount];
        OutflowSlope = new double[graph.NodeCount];
        Seepage = new double[graph.NodeCount];
        Drainage = new double[graph.Parts.Length];
        PartCoupling = new double[graph.Parts.Length];
        foreach (Link link in graph.SteepLinks.Items.Concat(graph.LateralLinks.Items))
        {
            PartCoupling[link.OwnPart] += link.Coupling;
        }

        Filling = new double[graph.Parts.Length];
        foreach (FissureContact contact in state.Exchanges.Fissures.Where(contact => contact.Transfer.MatrixOnlyStores))
        {
            Filling[contact.MatrixPart] += contact.Volume * contact.Transfer.Rate / state.Laws[graph.Parts[contact.MatrixPart].Material].Law.Range;
        }

        outflow = new double[graph.NodeCount];
        noise = new double[graph.NodeCount];
        inflow = new double[graph.NodeCount];
        inflowConductance = new double[graph.NodeCount];
        boundaryDrainage = new double[graph.Parts.Length];
        Wells = new WellConnections(this);
        pipes = new PipeConnections(state);
        OtherConnections = [Wells.Screens, pipes.Segments, pipes.Walls, .. ConnectionLists.BetweenContinua(state)];
        foreach (Boundary boundary in boundaries)
        {
            Terms.Add(boundary.Attach(this));
        }

        inflowNodes = [.. Terms.SelectMany(term => term.InflowNodes).Distinct()];
        boundaryNodes = [.. inflowNodes.Union(graph.Bores.SelectMany(bore => bore.Neighbours)).Union(pipes.Nodes)];
        ofCells = ConnectionLists.OfCells(state, team);
        ofCells.RemoveAll(list => list.IsEmpty);
        OtherConnections.RemoveAll(list => list.IsEmpty);
        submerged = new SubmergedRows(this, boundaryNodes);
        connections = [.. ofCells, .. OtherConnections];
        continuation =
        [
            .. connections,
            new ConnectionList<Link, AddedDarcy>(graph.SteepLinks, new(this)),
            new ConnectionList<Link, AddedDarcy>(graph.LateralLinks, new(this)),
        ];
    }

    public FlowState State { get; }

    public List<BoundaryTerm> Terms { get; } = [];

    public WellConnections Wells { get; }

    /// <summary>All but those of cells. A boundary may add its own while it is attached.</summary>
    public List<IConnectionList> OtherConnections { get; }

    public double[] Residual { get; }

    public SparseMatrix Jacobian { get; }

    /// <summary>The flow along each slot of the pattern at the present heads (m³/s).</summary>
    public double[] EdgeFlow { get; }

    /// <summary>What <see cref="Storage.Stored"/> was when the step began, with what the last step's flows bring in this one (m³).</summary>
    public double[] StoredBefore { get; }

    /// <summary>1/(w·Δt), with w from <see cref="Bdf2Weights"/>, or 0 for a steady state.</summary>
    public double InverseTimeStep { get; set; }

    /// <summary>1 - w: the share of the last step's mean flows in this one's.</summary>
    public double LastStepShare { get; set; }

    /// <summary>When given rates are read, if that is not at the middle of the step (s).</summary>
    public double? RateTime { get; set; }

    /// <summary>What <see cref="SteadyState"/> adds to every kr on its way to a solution. Otherwise 0.</summary>
    public double AddedConductivity { get; set; }

    /// <summary>Whether the Jacobian has the slope of kr (Newton), or not (Picard).</summary>
    public bool HasConductivitySlope { get; set; } = true;

    /// <summary>Whether a steady state is so near that its profiles are held, and exact slopes can no longer trap the iterations.</summary>
    public bool IsSettled { get; set; }

    public bool IsFrozen => frozen is not null;

    public Linearization Slopes =>
        !HasConductivitySlope ? Linearization.Picard
        : InverseTimeStep == 0 && !IsSettled ? Linearization.Monotone
        : Linearization.Newton;

    /// <summary>The sum of each node's conductances (m²/s).</summary>
    public double[] Conductance { get; }

    /// <summary>The slope of each node's net outflow in its own head (m²/s).</summary>
    public double[] OutflowSlope { get; }

    /// <summary>The conductance that a node gains at positive pressure head, into a well or an overflow (m²/s).</summary>
    public double[] Seepage { get; }

    /// <summary>By part: the outflow that its own kr multiplies (m³/s).</summary>
    public double[] Drainage { get; }

    /// <summary>By part: the sum of the couplings that its kr multiplies (m²/s).</summary>
    public double[] PartCoupling { get; }

    /// <summary>By part: the outflow that its own water content multiplies, from a matrix that only stores (m³/s).</summary>
    public double[] Filling { get; }

    /// <summary>Adds a boundary's inflow (m³/s), which falls by <paramref name="conductance"/> for each metre that the node's head rises.</summary>
    public void AddInflow(int node, double rate, double conductance = 0)
    {
        inflow[node] += rate;
        inflowConductance[node] += conductance;
    }

    /// <summary>Adds a boundary's outflow in proportion to a part's kr, and returns it.</summary>
    public double AddDrainage(int part, double saturatedOutflow)
    {
        boundaryDrainage[part] += saturatedOutflow;
        return saturatedOutflow * State.HydraulicsOf(part).RelativeConductivity;
    }

    /// <summary>Adds the flow along some of a node's connections, while its row is being assembled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddOutflow(int node, double rate, double slope, double conductance)
    {
        outflow[node] += rate;
        OutflowSlope.At(node) += slope;
        Conductance.At(node) += Math.Abs(conductance);
    }

    /// <summary>The size of the rounding error in a node's residual (m³/s).</summary>
    public double Noise(int node) => noise[node];

    public void UpdateProfiles() => State.UpdateProfiles(team);

    /// <summary>Holds the ground's conductances at their present values, until <see cref="Thaw"/>. All else still follows the heads.</summary>
    public void Freeze(NodeSet all)
    {
        HasConductivitySlope = false;
        frozen = ofCells;
        Evaluate(all);
        frozen = [new FrozenConductances(State, Jacobian), .. OtherConnections];
        HasConductivitySlope = true;
        Evaluate(all);
    }

    /// <summary>Call before each solution.</summary>
    public void Thaw()
    {
        frozen = null;
        IsSettled = false;
        pipes.Begin();
    }

    /// <summary>Brings the rows of a set up to date. It must hold every node whose head, or whose neighbour's head, has changed.</summary>
    public void Evaluate(NodeSet nodes)
    {
        State.UpdateGhosts();
        int[] partStart = State.Graph.PartStart;
        foreach (int node in inflowNodes)
        {
            inflow[node] = 0;
            inflowConductance[node] = 0;
            boundaryDrainage.AsSpan(partStart[node]..partStart[node + 1]).Clear();
        }

        foreach (BoundaryTerm term in Terms)
        {
            term.AddInflow();
        }

        pipes.Update(this);
        MarkOutdated();
        team.For(nodes.Count, (Self: this, nodes), static (s, batch) => s.Self.Assemble(batch.Of(s.nodes.Nodes)));
        if (nodes.Count == State.Halo.OwnedCount)
        {
            State.Marks.ForgetMoves();
        }
    }

    /// <summary>Adds the flows that can change while the heads stay the same: those at boundaries, wells and pipes, and all if the laws have.</summary>
    private void MarkOutdated()
    {
        if (assembledWith != (Slopes, AddedConductivity, IsFrozen))
        {
            assembledWith = (Slopes, AddedConductivity, IsFrozen);
            Array.Fill(State.IsOutdated, true);
            submerged.Forget();
        }

        foreach (int node in boundaryNodes)
        {
            State.IsOutdated[node] = true;
        }
    }

    private void Assemble(ReadOnlySpan<int> nodes)
    {
        Span<int> byLaws = stackalloc int[RunLength];
        Span<int> linear = stackalloc int[RunLength];
        for (int first = 0; first < nodes.Length; first += RunLength)
        {
            ReadOnlySpan<int> run = nodes.Slice(first, Math.Min(RunLength, nodes.Length - first));
            (int lawCount, int linearCount) = SortOutdated(run, byLaws, linear);
            ClearEdges(byLaws[..lawCount]);
            StartWithSources(byLaws[..lawCount]);
            foreach (IConnectionList list in frozen ?? (AddedConductivity > 0 ? continuation : connections))
            {
                list.AddOutflows(this, byLaws[..lawCount]);
            }

            submerged.SetFlows(linear[..linearCount], outflow);
            AddStorage(run);
        }
    }

    /// <summary>Lists the outdated rows that need their laws, and those that are linear. One that has just become linear is in both.</summary>
    private (int ByLaws, int Linear) SortOutdated(ReadOnlySpan<int> nodes, Span<int> byLaws, Span<int> linear)
    {
        bool[] isOutdated = State.IsOutdated;
        NodeMarks marks = State.Marks;
        bool hasTrueLaws = !IsFrozen && AddedConductivity == 0;
        int lawCount = 0;
        int linearCount = 0;
        foreach (int node in nodes)
        {
            (bool hasMoved, bool isSubmerged) = marks.Around(node);
            if (hasMoved || isOutdated[node])
            {
                bool isLinear = isSubmerged & hasTrueLaws & submerged.IsPlain(node);
                byLaws[lawCount] = node;
                lawCount += submerged.Keeps(node, isLinear) ? 0 : 1;
                linear[linearCount] = node;
                linearCount += isLinear ? 1 : 0;
                isOutdated[node] = false;
            }
        }

        return (lawCount, linearCount);
    }

    /// <summary>Rows that follow one another are cleared in one stroke.</summary>
    private void ClearEdges(ReadOnlySpan<int> nodes)
    {
        int[] rowStart = State.Graph.Pattern.RowStart;
        int first = 0;
        for (int next = 1; next <= nodes.Length; next++)
        {
            if (next == nodes.Length || nodes[next] != nodes[next - 1] + 1)
            {
                Range slots = rowStart[nodes[first]]..rowStart[nodes[next - 1] + 1];
                EdgeFlow.AsSpan(slots).Clear();
                Jacobian.OffDiagonal.AsSpan(slots).Clear();
                first = next;
            }
        }
    }

    private void StartWithSources(ReadOnlySpan<int> nodes)
    {
        int[] partStart = State.Graph.PartStart;
        double newton = HasConductivitySlope ? 1 : 0;
        foreach (int node in nodes)
        {
            outflow[node] = -inflow[node];
            OutflowSlope[node] = inflowConductance[node];
            Conductance[node] = inflowConductance[node];
            for (int part = partStart[node]; part < partStart[node + 1]; part++)
            {
                Drainage[part] = newton * boundaryDrainage[part];
                if (boundaryDrainage[part] != 0)
                {
                    Hydraulics law = State.HydraulicsOf(part);
                    AddOutflow(node, boundaryDrainage[part] * law.RelativeConductivity, Drainage[part] * law.ConductivitySlope, 0);
                }
            }
        }
    }

    private void AddStorage(ReadOnlySpan<int> nodes)
    {
        Storage storage = State.Storage;
        double[] diagonal = Jacobian.Diagonal;
        double[] pressureHeads = State.PressureHead;
        double[] elevations = State.Elevation;
        double inverseTimeStep = InverseTimeStep;
        foreach (int node in nodes)
        {
            double stored = storage.Stored[node];
            Residual.At(node) = outflow.At(node) + (inverseTimeStep * (stored - StoredBefore.At(node)));
            diagonal.At(node) = (inverseTimeStep * storage.Capacity.At(node)) + ((1 + LeastDominance) * OutflowSlope.At(node));

            // Stored water rounds as if the node were full, so that a bone-dry one is not chased.
            double head = Math.Abs(pressureHeads.At(node)) + elevations.At(node) + LeastHead;
            double water = Math.Abs(stored) + storage.Drainable.At(node);
            noise.At(node) = (FlowRounding * Conductance.At(node) * head) + (StorageRounding * inverseTimeStep * water);
        }
    }
}
