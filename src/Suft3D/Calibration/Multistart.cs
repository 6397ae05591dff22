using Suft3D.Numerics;

namespace Suft3D.Calibration;

/// <summary>How far a multistart has come.</summary>
/// <param name="Ended">By start: where its search ended, or null if the model fails there.</param>
/// <param name="Current">The search that is under way, if one is.</param>
internal sealed record MultistartState(IReadOnlyList<FitState?> Ended, FitState? Current = null);

/// <summary>A local search from each of several starts. The first is the parameters' own, and the rest are a Latin hypercube.</summary>
internal sealed record Multistart(LevenbergMarquardt Search, int Starts, int Seed)
{
    /// <summary>Toward a side with no bound, starts reach so many units of search: a factor of ten.</summary>
    private const double Reach = 2.3;

    /// <summary>Minima are the same within so many units of search, and as good within this factor on the objective.</summary>
    private const double SamePlace = 0.2;
    private const double AsGood = 1.05;

    /// <summary>Told of every iteration.</summary>
    public Action<MultistartState>? OnIteration { get; init; }

    private FitProblem Problem => Search.Problem;

    /// <summary>Returns where each search ended.</summary>
    public IReadOnlyList<FitState?> Continue(MultistartState saved)
    {
        List<FitState?> ended = [.. saved.Ended];
        LevenbergMarquardt search = Search with { OnIteration = state => OnIteration?.Invoke(new([.. ended], state)) };
        FitState? resumed = saved.Current is null ? null : search.Resume(saved.Current);
        foreach (double[] place in StartingPoints().Skip(ended.Count))
        {
            FitState? start = resumed ?? search.Begin(place);
            resumed = null;
            if (start is not null)
            {
                search.OnIteration(start);
            }

            ended.Add(start is null ? null : search.LeaveSaddle(search.Continue(start)));
        }

        return ended;
    }

    /// <summary>Null if every start failed.</summary>
    public FitState? Best(IEnumerable<FitState?> ended) => ended.OfType<FitState>().MinBy(Problem.Objective);

    /// <summary>Whether a search ended at the same values as another.</summary>
    public static bool AreAlike(FitState first, FitState second) => first.Parameters.Zip(second.Parameters).All(pair => Math.Abs(pair.First - pair.Second) < SamePlace);

    /// <summary>Whether a search fits about as well as the best, with other values. In standard deviations, a difference of 1 means nothing.</summary>
    public bool IsRival(FitState other, FitState best) =>
        !AreAlike(other, best) && Problem.Objective(other) <= Math.Max(AsGood * Problem.Objective(best), Search.GoodEnough) + (Problem.HasPriors ? 1 : 0);

    private static double PlaceAt(Parameter parameter, double share)
    {
        if (parameter.Prior is { } prior)
        {
            return parameter.ToSearch(prior.Quantile(share));
        }

        double start = parameter.ToSearch(parameter.Start);
        double lower = parameter.ToSearch(parameter.Lower);
        double upper = parameter.ToSearch(parameter.Upper);
        return double.Lerp(double.IsFinite(lower) ? lower : start - Reach, double.IsFinite(upper) ? upper : start + Reach, share);
    }

    private IEnumerable<double[]> StartingPoints()
    {
        double[][] places = Array.ConvertAll(Problem.Free, Stratified);
        return Enumerable.Range(0, Starts - 1).Select(start => Array.ConvertAll(places, column => column[start])).Prepend(Problem.StartingPoint);
    }

    /// <summary>One value from each of equally likely strata, in a random order.</summary>
    private double[] Stratified(Parameter parameter)
    {
        RandomStream random = new RandomStream((ulong)Seed).Branch(parameter.Name);
        int count = Starts - 1;
        double[] places = [.. Enumerable.Range(0, count).Select(stratum => PlaceAt(parameter, (stratum + random.Uniform()) / count))];
        Array.Sort([.. places.Select(_ => random.Uniform())], places);
        return places;
    }
}
