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

    /// <summary>Whether reactions change the solutes between steps.</summary>
    public bool IsSplit { get; init; }
}

/// <summary>Carries all solutes through a flow step, in error-controlled steps of its own that they share.</summary>
internal sealed class TransportSolver
{
    /// <summary>The error that stands for a step that could not be solved.</summary>
    private const double Hopeless = 1e3;

    /// <summary>As shares of the time between two stops. The shortest step is kept whatever its error, since any step is stable.</summary>
    private const double FirstStep = 1e-3;
    private const double ShortestStep = 1e-6;

    /// <summary>A step changes as its error to this power, within these factors. A step that is retried is cut a little more.</summary>
    private const double ErrorExponent = -0.6;
    private const double MostShrinking = 0.1;
    private const double MostGrowth = 4;
    private const double Safety = 0.9;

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
    private readonly List<double> numericalShares = [];
    private double wantedStep;
    private double releasedUntil = double.NegativeInfinity;
    private long steps;

    public TransportSolver(TransportGraph graph, TransportSettings settings, WorkTeam team)
    {
        this.graph = graph;
        this.settings = settings;
        edges = new EdgeMixing(graph, team);
        stages = new StageSolver(graph, edges.Mixing, team);
        transfers = new MassTransfers(graph, edges.Mixing, team);
        limiter = new FluxLimiter(graph, transfers, team);
        accuracy = new StepAccuracy(graph, settings, team);
    }

    public IReadOnlyList<Plume> Plumes => plumes;

    /// <summary>s.</summary>
    public double WantedStep => Math.Min(wantedStep, settings.LongestStep);

    public long Steps => steps;

    public long LinearIterations => stages.Linear.Iterations;

    /// <summary>Adds a solute, after any that decay into it. Where reactions are split, it may turn up anywhere.</summary>
    public void Add(Solute solute, double[] initial, IEnumerable<Sorbent> sorbents, DecayRates? rates = null)
    {
        var plume = new Plume(solute, graph, initial, [.. sorbents], rates, plumes, settings.IsSplit || stages.Linear.TakesAllRows);
        Array.ForEach(plume.Sources.Fixed, entry => plume.Extent.IsFixed[entry.Node] = true);
        plumes.Add(plume);
        isBounded.Add(true);
        numericalShares.Add(double.NaN);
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
        (Period period, double wanted, double growth) = FindStep(now, timeBetweenStops);
        Commit(period);

        // A step that a stop has cut short says nothing against the longer one that was wanted.
        wantedStep = growth < MostGrowth ? growth * period.Length : Math.Max(growth * period.Length, wanted);
        return period.End;
    }

    /// <summary>Tries one step, and leaves it in the plumes' trial state. Returns whether it is acceptable, and the factor by which it could be longer.</summary>
    public (bool IsAcceptable, double Growth) Try(Period period, bool mustAccept)
    {
        double error = 0;
        for (int index = 0; index < plumes.Count && IsAcceptable(error); index++)
        {
            error = Math.Max(error, Try(index, period, mustAccept));
        }

        return (IsAcceptable(error), Math.Clamp(Math.Pow(error, ErrorExponent), MostShrinking, MostGrowth));
    }

    /// <summary>Keeps the last trial.</summary>
    public void Commit(Period period)
    {
        for (int index = 0; index < plumes.Count; index++)
        {
            if (!double.IsNaN(numericalShares[index]))
            {
                plumes[index].SampleNumericalShare(numericalShares[index], period.Length);
            }

            plumes[index].Commit(period.Length, isBounded[index]);
        }

        steps++;
    }

    /// <summary>The step that <see cref="Advance"/> will try first.</summary>
    public Period NextStep(double now) => Toward(now, wantedStep);

    /// <summary>Shortens <see cref="WantedStep"/> to one that would be accepted now, and moves nothing.</summary>
    public void Rehearse(double now, double timeBetweenStops) => wantedStep = FindStep(now, timeBetweenStops).Wanted;

    private static bool IsAcceptable(double error) => error <= 2;

    private Period Toward(double now, double wanted) => Period.Toward(graph.Period.End, now, Math.Min(wanted, settings.LongestStep / (1 + Period.Stretch)));

    /// <summary>Tries ever shorter steps, and leaves the first acceptable one in the plumes' trial state.</summary>
    private (Period Period, double Wanted, double Growth) FindStep(double now, double timeBetweenStops)
    {
        double shortest = Math.Max(ShortestStep * timeBetweenStops, Period.Resolution * now);
        double wanted = Math.Max(wantedStep > 0 ? wantedStep : FirstStep * timeBetweenStops, shortest);
        while (true)
        {
            Period period = Toward(now, wanted);
            (bool isAcceptable, double growth) = Try(period, mustAccept: wanted <= shortest);
            if (isAcceptable)
            {
                return (period, wanted, growth);
            }

            wanted = Math.Max(Safety * growth * period.Length, shortest);
        }
    }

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
        bool isSampled = steps % SampleEvery == SampleEvery - 1 && plume.Extremes.Lowest < 0.999 * plume.Extremes.Highest && !plume.Solute.IsResidue;
        numericalShares[index] = isSampled ? edges.AddedShare(plume) : double.NaN;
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

    private RunFailure Failure(Plume plume)
    {
        double highest = graph.Halo.Range(plume.Now.Concentration).Highest;
        return new(
            $"the transport equations of '{plume.Solute.Name}' could not be solved, even with very short steps",
            graph.Halo.OwnedItems.FirstOrDefault(node => plume.Now.Concentration[node] == highest, RunFailure.Elsewhere),
            "Check its sorption and the dispersivities, and look for sliver cells in the mesh."
        );
    }
}
