using Suft3D.Forcing;

namespace Suft3D.Flow;

/// <summary>Iterates a solved flow step with its partner until the two agree. Meanwhile the <see cref="FlowStep"/> shows each trial.</summary>
internal sealed class Coupling(IFlowPartner partner, FlowStep step)
{
    private const int MostRounds = 4;

    /// <summary>A step on which the two do not come to agree is cut by this factor.</summary>
    private const double Cut = 0.4;

    /// <summary>A step that needs more rounds than this lets the next be no longer.</summary>
    private const int EasyRounds = 2;

    private readonly double[] water = new double[step.Water.Length];
    private List<Diversion> diversions = [];
    private Period period;

    public IFlowPartner Partner => partner;

    /// <summary>That of the last step that was kept.</summary>
    public double[] EdgeFlow { get; } = new double[step.EdgeFlow.Length];

    /// <summary>Remembers the last step.</summary>
    public void Begin()
    {
        step.EdgeFlow.CopyTo(EdgeFlow, 0);
        step.Water.CopyTo(water, 0);
        diversions = [.. step.Diversions];
        period = step.Period;
    }

    /// <summary>Shows the last step again.</summary>
    public void Abandon()
    {
        EdgeFlow.CopyTo(step.EdgeFlow, 0);
        water.CopyTo(step.Water, 0);
        step.Diversions = diversions;
        step.Period = period;
        step.Revision++;
    }

    /// <summary>Returns the factor by which the step could have been longer, or null if its flow could not be solved.</summary>
    /// <param name="trial">The step.</param>
    /// <param name="mustAccept">Whether it is kept whatever its error.</param>
    /// <param name="show">Puts the solved flow into the <see cref="FlowStep"/>.</param>
    /// <param name="solve">Solves the flow again.</param>
    public double? Iterate(Period trial, bool mustAccept, Action show, Func<bool> solve)
    {
        for (int round = 1; ; round++)
        {
            show();
            step.Period = trial;
            step.Revision++;
            (double room, bool agrees) = partner.Try(trial, mustAccept);
            if (agrees || room < StepLength.RejectBelow)
            {
                return round > EasyRounds ? Math.Min(room, 1) : room;
            }

            if (round == MostRounds)
            {
                return Cut;
            }

            if (!solve())
            {
                return null;
            }
        }
    }
}
