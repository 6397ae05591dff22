namespace Suft3D.Verification.Ranks;

internal static class SameResults
{
    /// <summary>A column is judged against at least this share of the largest with its unit, since some hold only rounding.</summary>
    private const double Trace = 1e-3;

    /// <summary>Two runs have the same columns in their series and budgets, and no value differs by more than a share of its column's peak.</summary>
    public static void Within(double share, string reference, string found)
    {
        (double Difference, string Column) worst = ((string[])["series.csv", "budget.csv"]).SelectMany(file => Differences(Path.Combine(reference, file), Path.Combine(found, file))).Max();
        Expect.Report($"largest difference {worst.Difference:G3} of the peak");
        Assert.True(worst.Difference <= share, $"{worst.Column} differs by {worst.Difference:G3} of its peak; {share} is allowed.");
    }

    private static IEnumerable<(double, string)> Differences(string reference, string found)
    {
        string header = File.ReadLines(reference).First();
        Assert.Equal(header, File.ReadLines(found).First());
        Dictionary<string, double[]> expected = ExpectedValues.ReadColumns(reference);
        Dictionary<string, double[]> actual = ExpectedValues.ReadColumns(found);
        Assert.Equal(expected["time"], actual["time"]);
        return from column in header.Split(',').Select(text => text.Split(" ["))
               group column[0] by column[1] into unit
               let largest = unit.Max(name => expected[name].Max(Math.Abs))
               from name in unit
               let difference = expected[name].Zip(actual[name], (a, b) => Math.Abs(a - b)).Aggregate(Math.Max)
               select (difference == 0 ? 0 : double.IsNaN(difference) ? double.PositiveInfinity : difference / Math.Max(expected[name].Max(Math.Abs), Trace * largest), name);
    }
}
