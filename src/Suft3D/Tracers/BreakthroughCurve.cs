namespace Suft3D.Tracers;

/// <summary>Values against ascending times, measured or simulated. Only a measured one may repeat a time.</summary>
internal sealed record BreakthroughCurve(double[] Times, double[] Values)
{
    /// <summary>By row: the detection limit of a reading that was under it and counts as zero, or else 0.</summary>
    public double[]? Limits { get; init; }

    /// <summary>By row: whether the instrument was over its range, so that the true value is higher.</summary>
    public bool[]? IsOverRange { get; init; }

    /// <summary>By row.</summary>
    public double[]? Weights { get; init; }

    public double Peak => Values.Max();

    /// <summary>
    /// The top of the parabola through the highest value and its neighbours. Null if the curve is still at its highest when it ends,
    /// since its peak has then not passed.
    /// </summary>
    public double? PeakTime
    {
        get
        {
            int top = Array.IndexOf(Values, Peak);
            if (top == 0 || Values[^1] == Peak)
            {
                return Values[^1] == Peak ? null : Times[0];
            }

            double rise = (Values[top] - Values[top - 1]) / (Times[top] - Times[top - 1]),
                fall = (Values[top] - Values[top + 1]) / (Times[top + 1] - Times[top]);
            return double.Lerp(Times[top - 1] + Times[top], Times[top] + Times[top + 1], rise / (rise + fall)) / 2;
        }
    }

    /// <summary>With one mean value for each repeated time.</summary>
    public BreakthroughCurve Merged() =>
        Times.Zip(Values).GroupBy(row => row.First, row => row.Second).ToArray() is var groups && groups.Length < Times.Length
            ? new([.. groups.Select(group => group.Key)], [.. groups.Select(group => group.Average())])
            : this;

    /// <summary>The rows from time 0 up to a time.</summary>
    public BreakthroughCurve Until(double end) => Where(row => Times[row] >= 0 && Times[row] <= end * (1 + 1e-12));

    /// <summary>The rows that pass a test.</summary>
    public BreakthroughCurve Where(Func<int, bool> isKept)
    {
        int[] rows = [.. Enumerable.Range(0, Times.Length).Where(isKept)];
        return new(Kept(Times)!, Kept(Values)!) { Limits = Kept(Limits), IsOverRange = Kept(IsOverRange), Weights = Kept(Weights) };

        T[]? Kept<T>(T[]? all) => all is null ? null : Array.ConvertAll(rows, row => all[row]);
    }

    /// <summary>With each reading changed by a function of its row and value. One under a detection limit stays zero, and its limit changes.</summary>
    public BreakthroughCurve Select(Func<int, double, double> change) =>
        this with
        {
            Values = [.. Values.Select((value, row) => Limits?[row] > 0 ? 0 : change(row, value))],
            Limits = Limits?.Select((limit, row) => limit > 0 ? Math.Max(change(row, limit), double.Epsilon) : 0).ToArray(),
        };

    /// <summary>When the curve first rises above its first value by a share of its whole rise. Null if it never rises.</summary>
    public double? FirstArrival(double threshold)
    {
        double level = Values[0] + (threshold * (Peak - Values[0]));
        int after = Array.FindIndex(Values, value => value >= level);
        return after <= 0 ? null : double.Lerp(Times[after - 1], Times[after], (level - Values[after - 1]) / (Values[after] - Values[after - 1]));
    }

    /// <summary>The value at a time within the curve, by straight lines.</summary>
    public double At(double time)
    {
        int found = Array.BinarySearch(Times, time),
            after = ~found;
        return found >= 0
            ? Values[found]
            : double.Lerp(Values[after - 1], Values[after], (time - Times[after - 1]) / (Times[after] - Times[after - 1]));
    }

    /// <summary>As <see cref="At"/>, with the nearest value beyond the curve's ends.</summary>
    public double NearestAt(double time) => At(Math.Clamp(time, Times[0], Times[^1]));

    /// <summary>∫C dt, by trapezoids.</summary>
    public double Area() => Enumerable.Range(1, Math.Max(Times.Length - 1, 0)).Sum(AreaBefore);

    /// <summary>The trapezoid between a row and the one before it.</summary>
    public double AreaBefore(int row) => 0.5 * (Times[row] - Times[row - 1]) * (Values[row - 1] + Values[row]);

    /// <summary>How well this curve matches the measurements that fall within its times. Null if none does. The efficiency needs some that differ.</summary>
    public (double RootMeanSquare, double? NashSutcliffe)? Against(BreakthroughCurve measured)
    {
        (double Time, double Value)[] points =
        [
            .. measured.Times.Zip(measured.Values).Where(point => point.First >= Times[0] && point.First <= Times[^1]),
        ];
        if (points.Length == 0)
        {
            return null;
        }

        double mean = points.Average(point => point.Value),
            squares = points.Sum(point => Math.Pow(At(point.Time) - point.Value, 2));
        double spread = points.Sum(point => Math.Pow(point.Value - mean, 2));
        return (Math.Sqrt(squares / points.Length), spread > 0 ? 1 - (squares / spread) : null);
    }
}
