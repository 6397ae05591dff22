namespace Suft3D.Calibration;

/// <summary>The one set of scores that stands for a posterior ensemble.</summary>
/// <param name="Member">Whose scores they are. The mean is given the first survivor's number, for the seeds of its fields.</param>
/// <param name="Scores">The scores.</param>
/// <param name="Outputs">What they simulate.</param>
internal sealed record SmootherEstimate(int Member, double[] Scores, double[] Outputs)
{
    /// <summary>
    /// The members' mean. Where the posterior is curved, that may fit badly, so a member is taken if it is more probable: lower in PHI + |z|².
    /// With fields, whose cells are not independent, that sum does not hold, and only a mean that fails gives way.
    /// </summary>
    public static SmootherEstimate Of(EnsembleSmoother smoother, SmootherState state, bool hasFields)
    {
        SmootherEstimate[] members =
        [
            .. from entry in state.Members.Index()
            where entry.Item.Failure is null
            select new SmootherEstimate(entry.Index, entry.Item.Scores, entry.Item.Outputs!),
        ];
        double[] mean = [.. members[0].Scores.Select((_, k) => members.Average(member => member.Scores[k]))];
        if (smoother.Run(members[0].Member, mean, true).Outputs is not { } outputs)
        {
            return members.MinBy(Improbability)!;
        }

        var central = new SmootherEstimate(members[0].Member, mean, outputs);
        return hasFields ? central : members.Prepend(central).MinBy(Improbability)!;

        double Improbability(SmootherEstimate estimate) => smoother.Phi(estimate.Outputs) + (hasFields ? 0 : estimate.Scores.Sum(score => score * score));
    }
}
