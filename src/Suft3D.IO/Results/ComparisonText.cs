using Suft3D.IO.Units;
using Suft3D.Simulations;

namespace Suft3D.IO.Results;

internal static class ComparisonText
{
    /// <summary>The feature, and its observed and simulated values, for people to read.</summary>
    public static string[] Of(Comparison row, UnitSystem units)
    {
        string feature = row.Depth is { } depth ? $"{units.Show(depth, Dimension.Length)} down"
            : row.Time is { } time ? $"at {units.Show(time, Dimension.Time)}"
            : row.Feature.Replace('_', ' ');
        return [feature, Show(row.Observed, "-"), Show(row.Simulated, row.Dimension == Dimension.Time ? "not reached" : "-")];

        string Show(double? value, string absent) => value is { } known ? units.Show(known, row.Dimension) : absent;
    }
}
