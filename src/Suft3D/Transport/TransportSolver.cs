using Suft3D.Flow;
using Suft3D.Forcing;
using Suft3D.Numerics;

namespace Suft3D.Transport;

/// <summary>Choices for the transport solver.</summary>
internal sealed record TransportSettings
{
    /// <summary>The first-order error allowed in a step, as a share of the mass that the step moves. The true error is of second order.</summary>
    public double Tolerance { get; init; } = 0.05;

    /// <summary>s.</summary>
    public double LongestStep { get; init; } = double.PositiveInfinity;
}

/// <summary>Carries all solutes through a flow step, in error-controlled steps of its own that they share.</summary>
internal sealed class TransportSolver
{
    /// <summary>The error that stands for a step that could not be solved.</summary>
    private const double Hopeless = 1e3;

    /// <summary>As shares of the time between two stops. The shortest step is kept whatever its error, since any step is stable.</summary>
    private const double FirstStep = 1e-3,
        ShortestStep = 1e-6;

    /// <summary>Numerical dispersion is measured once in so many steps.</summary>
    private const int SampleEvery = 8;

    private readonly TransportGraph graph;
    private readonly TransportSettings settings;
    private readonly EdgeMixing edges;
    private readonly StageSolver stages;
    private readonly MassTransfers transfers;
    private readonly FluxLimiter limiter;
    private readonly StepAccuracy accuracy;
    private readonly List<Plume> plumes = [];
    private readonly List<bool> isBounded = [];
    private double wantedStep,
        releasedUntil = double.NegativeInfinity;
    private long steps;

    public TransportSolver(TransportGraph graph, TransportSettings settings, WorkTeam team)
    {
        (this.graph, this.settings) = (graph, settings);
        edges = new EdgeMixing(graph, team);
        stages = new StageSolver(graph, edges.Mixing, team);
        transfers = new MassTransfers(graph, edges.Mixing, team);
        limiter = new FluxLimiter(graph, transfers, team);
        accuracy = new StepAccuracy(graph, settings.Tolerance, team);
    }

    public IReadOnlyList<Plume> Plumes => plumes;

    /// <summary>s.</summary>
    public double WantedStep => Math.Min(wantedStep, settings.LongestStep);

    public long Steps => steps;

    public long LinearIterations => stages.Linear.Iterations;

    /// <summary>Adds a solute, after any that decay into it. One that reacts may turn up anywhere.</summary>
    public void Add(Solute solute, double[] initial, IEnumerable<Sorbent> sorbents, bool reacts = false)
    {
        var plume = new Plume(solute, graph, initial, new Capacity(graph.CompartmentCount, sorbents), plumes, reacts || stages.Linear.IsDirect);
        Array.ForEach(plume.Sources.Fixed, entry => plume.Extent.IsFixed[entry.Node] = true);
        plumes.Add(plume);
        isBounded.Add(true);
    }

    public void Sync(SavedState saved)
    {
        saved.Sync("transport.wanted_step", ref wantedStep);
        saved.Sync("transport.released_until", ref releasedUntil);
        saved.Sync("transport.steps", ref steps);
        stages.Linear.Sync(saved, "transport.linear");
        plumes.ForEach(plume => plume.Sync(saved));
    }

    /// <summary>Makes the instantaneous releases that are due at a stop, which stands for all times up to <paramref name="until"/>.</summary>
    public void Release(double now, double until)
    {
        foreach (Plume plume in plumes)
        {
            plume.Sources.ReleaseDue(plume, new Period(releasedUntil, until), now);
        }

        releasedUntil = until;
    }

    /// <summary>Takes one step toward the end of the graph's period, and returns the new time. If it throws, nothing has changed.</summary>
    public double Advance(double now, double timeBetweenStops)
    {
        double shortest = Math.Max(ShortestStep * timeBetweenStops, 1e-12 * now);
        double wanted = Math.Max(wantedStep > 0 ? wantedStep : FirstStep * timeBetweenStops, shortest);
        while (true)
        {
            Period period = Period.Toward(graph.Period.End, now, Math.Min(wanted, settings.LongestStep / (1 + Period.Stretch)));
            bool mustAccept = wanted <= shortest;
            double error = 0;
            for (int index = 0; index < plumes.Count && IsAcceptable(error); index++)
            {
                error = Math.Max(error, Try(index, period, mustAccept));
            }

            double room = Math.Clamp(Math.Pow(error, -0.6), 0.1, 4);
            if (IsAcceptable(error))
            {
                for (int index = 0; index < plumes.Count; index++)
                {
                    plumes[index].Commit(period.Length, isBounded[index]);
                }

                (wantedStep, steps) = (room < 4 ? room * period.Length : Math.Max(room * period.Length, wanted), steps + 1);
                return period.End;
            }

            wanted = Math.Max(0.9 * room * period.Length, shortest);
        }
    }

    private static bool IsAcceptable(double error) => error <= 2;

    /// <summary>Makes one solute's trial step, and returns its error as a multiple of the tolerance.</summary>
    private double Try(int index, Period period, bool mustAccept)
    {
        Plume plume = plumes[index];
        double releaseRate = plume.Sources.Announce(plume, period);
        plume.Extent.Follow(plume.Now.Concentration, plume.Extremes.Highest);
        int attempt = 0;
        do
        {
            edges.Set(plume, period);
            if (!stages.Solve(plume, period))
            {
                return mustAccept ? throw Failure(plume) : Hopeless;
            }
        } while (plume.Extent.Overflowed(plume.Next.Concentration, plume.Extremes.Highest, ++attempt));

        // A solute that is uniform but for rounding has no spreading to speak of.
        if (steps % SampleEvery == SampleEvery - 1 && plume.Extremes.Lowest < 0.999 * plume.Extremes.Highest && !plume.Solute.IsResidue)
        {
            plume.SampleNumericalShare(edges.AddedShare(plume), period.Length);
        }

        isBounded[index] = releaseRate == 0 && !graph.Evaporates && plume.Parents.Length == 0;
        double upperBound = isBounded[index] ? plume.Bounds.Upper : double.PositiveInfinity;
        double bend = accuracy.BendWithin(plume);
        transfers.Find(plume, period, upperBound);
        limiter.Apply(plume, period, upperBound);
        transfers.Close(plume, period, releaseRate);
        double error = plume.Solute.IsResidue ? 0 : accuracy.Judge(plume, period, bend);
        return double.IsFinite(error) ? (mustAccept ? Math.Min(error, 0.8) : error)
            : mustAccept ? throw Failure(plume)
            : Hopeless;
    }

    private RunFailure Failure(Plume plume) =>
        new(
            $"the transport equations of '{plume.Solute.Name}' could not be solved, even with very short steps",
            Array.IndexOf(plume.Now.Concentration, plume.Now.Concentration.Take(graph.NodeCount).Max()),
            "Check its sorption and the dispersivities, and look for sliver cells in the mesh."
        );
}
