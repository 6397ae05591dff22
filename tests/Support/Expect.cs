namespace Suft3D.Testing;

internal static class Expect
{
    /// <summary>No value differs from its reference by more than a share of the largest reference value.</summary>
    public static void SameCurve(IEnumerable<double> reference, IEnumerable<double> found, double share)
    {
        (double[] expected, double[] actual) = ([.. reference], [.. found]);
        Assert.Equal(expected.Length, actual.Length);
        double peak = expected.Max(Math.Abs),
            worst = expected.Zip(actual, (a, b) => Math.Abs(a - b)).Aggregate(Math.Max);
        Report($"largest difference {worst / peak:G3} of the peak");
        Assert.True(peak > 0 && worst <= share * peak, $"The curves differ by {worst / peak:G3} of the peak {peak:G4}; {share} is allowed.");
    }

    public static void Near(double expected, double actual, double share) => SameCurve([expected], [actual], share);

    /// <summary>Puts a measured figure into the test's log.</summary>
    public static void Report(string figure) => TestContext.Current.TestOutputHelper?.WriteLine(figure);
}
