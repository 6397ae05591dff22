using Suft3D.Calibration;
using Suft3D.IO.Decks.Keys;
using Suft3D.Simulations;
using Suft3D.Workers;

namespace Suft3D.IO.Fitting;

/// <summary>A calibration as the problem of an ensemble smoother, whose members go to a pool.</summary>
internal sealed class DeckSmoother
{
    private const string OutputsName = "outputs";

    /// <summary>A job's input is the member's number, the deck to leave out and the seed, and then its scores.</summary>
    private const int InputHeader = 3;

    public DeckSmoother(CalibrationDecks decks, SmootherPlan plan, int seed)
    {
        Decks = decks;
        Plan = plan;
        Outputs = new(decks);
        Prior = new(decks.Plan.All, [.. plan.Fields.Select(name => EstimatedField.In((GroundModel)decks.Main.Model, name))], seed);
        double values = (double)plan.Members * (Outputs.Length + Prior.Fields.Sum(field => field.Places.Points.Length));
        if (values > Limits.SmootherValues)
        {
            throw new InputException(
                decks.Plan.Where,
                $"calibration: the members would hold {values:N0} cells and readings, and the limit is {Limits.SmootherValues:N0}; use fewer members, cells or readings"
            );
        }
    }

    public CalibrationDecks Decks { get; }

    public SmootherPlan Plan { get; }

    public MemberOutputs Outputs { get; }

    public PriorEnsemble Prior { get; }

    /// <summary>The job that runs one member.</summary>
    public Dictionary<string, double[]> Member(double[] input)
    {
        try
        {
            double[] scores = input[InputHeader..];
            FieldSample[] fields = (Prior with { Seed = (int)input[2] }).FieldsOf((int)input[0], scores);
            return new() { [OutputsName] = Outputs.Simulate(Prior.ValuesOf(scores), fields, (int)input[1]) };
        }
        catch (Exception error) when (error is InputException or ModelException)
        {
            return JobFailure.Of(error.Message);
        }
    }

    /// <summary>The smoother that fits every deck but one. It runs that one only at the end, to predict it.</summary>
    /// <param name="pool">Its workers do <see cref="Member"/>.</param>
    /// <param name="leftOut">That deck, or <see cref="MemberOutputs.NoDeck"/>.</param>
    public EnsembleSmoother On(WorkerPool pool, int leftOut)
    {
        return new(Run, outputs => Outputs.Residuals(outputs, leftOut), Plan.Iterations, Prior.Seed)
        {
            FirstLocalized = Plan.IsLocalized ? Prior.Free.Length : int.MaxValue,
            Threads = pool.Size,
            Cancellation = Decks.Cancellation,
        };

        (double[]?, string?) Run(int member, double[] scores, bool isLast)
        {
            Dictionary<string, double[]> answer = pool.Run([member, isLast ? MemberOutputs.NoDeck : leftOut, Prior.Seed, .. scores]);
            return (answer.GetValueOrDefault(OutputsName), JobFailure.In(answer));
        }
    }

    /// <summary>The prior ensemble. If another smoother has run it, it need not be run again.</summary>
    public SmootherState Begin(SmootherState? other)
    {
        SmootherMember[] members = Prior.Draw(Plan.Members);
        foreach ((SmootherMember member, SmootherMember twin) in members.Zip(other?.Members ?? []))
        {
            member.Outputs = twin.PriorOutputs;
            member.PriorOutputs = twin.PriorOutputs;
            member.Failure = twin.PriorOutputs is null ? twin.Failure : null;
        }

        return new(members);
    }
}
