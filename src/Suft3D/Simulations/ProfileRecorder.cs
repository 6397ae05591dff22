namespace Suft3D.Simulations;

/// <summary>Keeps a run's depth profiles.</summary>
internal sealed class ProfileRecorder(GroundModel model)
{
    private readonly (DepthProfile Profile, TakenProfile Values)[] wanted =
    [
        .. from profile in model.Profiles
        let columns = profile.Columns(model)
        from time in profile.Times.Distinct().Order()
        select (profile, new TakenProfile(profile.Name, time, new(columns))),
    ];

    public IReadOnlyList<TakenProfile> Taken => [.. wanted.Select(entry => entry.Values).Where(values => values.Table.RowCount > 0)];

    public void Take(GroundSolvers solvers, Stop stop)
    {
        foreach ((DepthProfile profile, TakenProfile values) in wanted.Where(entry => entry.Values.Time >= stop.Time && entry.Values.Time <= stop.Until))
        {
            values.Table.Values.AddRange(model.Ranks.Concat([.. profile.Read(model, solvers)]));
        }
    }

    public void Sync(SavedState saved)
    {
        foreach ((int index, (_, TakenProfile values)) in wanted.Index())
        {
            saved.Sync($"profile.{index}", values.Table.Values);
        }
    }
}
