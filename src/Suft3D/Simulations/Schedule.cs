namespace Suft3D.Simulations;

/// <summary>A time that every solver lands on. It stands for all events up to <paramref name="Until"/>, which differ from it by rounding.</summary>
internal readonly record struct Stop(double Time, double Until, bool WritesSeries, bool WritesFields)
{
    /// <summary>Whether it is a row of the series and nothing else.</summary>
    public bool IsOnlyARow { get; init; }

    /// <summary>Whether its row is only for a comparison with a measurement.</summary>
    public bool IsSample { get; init; }

    public bool WritesProfiles { get; init; }

    public bool IsReported => WritesSeries || WritesFields || WritesProfiles;
}

/// <summary>What a stop asks of the water balance.</summary>
internal enum Closure
{
    /// <summary>Nothing is reported there.</summary>
    None,

    Reported,

    /// <summary>The run ends there.</summary>
    Final,
}

/// <summary>Lists a run's stops: its start, its end, its outputs and every change of forcing.</summary>
internal static class Schedule
{
    /// <summary>Times from 0 at an even spacing, and the end.</summary>
    public static double[] Spaced(double every, double end) =>
        [.. Enumerable.Range(0, Math.Max(1, (int)Math.Ceiling((end / every) - 1e-6))).Select(row => row * every), end];

    /// <summary>Times from a first one, so many to each factor of ten, and the end.</summary>
    public static double[] Logarithmic(double first, int perDecade, double end) =>
        [.. Enumerable.Range(0, Math.Max(0, (int)Math.Ceiling((perDecade * Math.Log10(end / first)) - 0.5))).Select(row => first * Math.Pow(10, (double)row / perDecade)), end];

    /// <summary>Those of some measurements' times that lie too far from a row, or from each other, for a straight line to serve.</summary>
    public static double[] SamplesFor(Model model, IEnumerable<double> measured)
    {
        const double ShareOfRun = 5e-4;
        const double ShareOfTime = 0.01;
        var rows = new SortedSet<double>(model.SeriesTimes.Append(0));
        List<double> samples = [];
        foreach (double time in measured.Where(time => time > 0 && time <= model.EndTime).Order())
        {
            double near = Math.Min(ShareOfRun * model.EndTime, ShareOfTime * time);
            if (rows.GetViewBetween(time - near, time + near).Count == 0 && rows.Add(time))
            {
                samples.Add(time);
            }
        }

        return [.. samples];
    }

    /// <summary>A balance is also closed before a short interval, in which what was left over would jolt the heads.</summary>
    public static Closure ClosureAt(List<Stop> stops, int index)
    {
        const double ShortShare = 0.5;
        Stop stop = stops[index];
        return index == stops.Count - 1 ? Closure.Final
            : stop.IsReported || stops[index + 1].Time - stop.Time < ShortShare * (stop.Time - stops[index - 1].Time) ? Closure.Reported
            : Closure.None;
    }

    public static List<Stop> Of(Model model)
    {
        IEnumerable<double> changes = model.FlowChanges.Concat(model.Solutes.SelectMany(solute => solute.Changes)).Append(model.EndTime);
        IEnumerable<Stop> events = changes
            .Select(time => new Stop(time, time, false, false))
            .Concat(model.SeriesTimes.Append(0).Select(time => new Stop(time, time, true, false) { IsOnlyARow = time > 0 }))
            .Concat(model.SampleTimes.Select(time => new Stop(time, time, true, false) { IsOnlyARow = true, IsSample = true }))
            .Concat(model.FieldTimes.Select(time => new Stop(time, time, false, true)))
            .Concat(model.ProfileTimes.Select(time => new Stop(time, time, false, false) { WritesProfiles = true }));
        var stops = new List<Stop>();
        foreach (Stop next in events.Where(stop => stop.Time >= 0 && stop.Time <= model.EndTime * (1 + 1e-14)).OrderBy(stop => stop.Time))
        {
            if (stops.Count > 0 && stops[^1] is var last && next.Time - last.Time <= 1e-14 * next.Time)
            {
                stops[^1] = new Stop(last.Time, next.Time, last.WritesSeries || next.WritesSeries, last.WritesFields || next.WritesFields)
                {
                    IsSample = last.IsSample || next.IsSample,
                    WritesProfiles = last.WritesProfiles || next.WritesProfiles,
                };
            }
            else
            {
                stops.Add(next);
            }
        }

        return stops;
    }
}
