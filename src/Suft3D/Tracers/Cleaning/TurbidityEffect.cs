namespace Suft3D.Tracers.Cleaning;

/// <summary>Stray light from turbidity T adds k·T to a fluorometer's reading.</summary>
internal static class TurbidityEffect
{
    /// <summary>Only a change of turbidity that is so many times its noise tells of k.</summary>
    private const double LeastChange = 20;

    private const int FewestChanges = 3;
    private const int LongestLag = 16;

    /// <summary>
    /// k, as the weighted median of the ratio of the two records' second differences, which leave out the tracer's smooth curve.
    /// They are taken over the fewest rows at which the turbidity changes clearly. Null if it never does.
    /// </summary>
    public static double? Estimate(double[] readings, double[] turbidity)
    {
        double least = LeastChange * ReadingNoise.Of(turbidity);
        for (int lag = 1; lag <= LongestLag && 2 * lag < readings.Length; lag *= 2)
        {
            (double Ratio, double Weight)[] changes =
            [
                .. from row in Enumerable.Range(lag, readings.Length - (2 * lag))
                let change = SecondDifference(turbidity, row, lag)
                where Math.Abs(change) > least
                select (SecondDifference(readings, row, lag) / change, Math.Abs(change)),
            ];
            if (changes.Length >= FewestChanges)
            {
                return WeightedMedian(changes);
            }
        }

        return null;
    }

    private static double SecondDifference(double[] values, int row, int lag) => values[row - lag] - (2 * values[row]) + values[row + lag];

    private static double WeightedMedian((double Ratio, double Weight)[] changes)
    {
        Array.Sort(changes);
        double left = 0.5 * changes.Sum(change => change.Weight);
        int index = 0;
        while (left > changes[index].Weight)
        {
            left -= changes[index].Weight;
            index++;
        }

        return changes[index].Ratio;
    }
}
