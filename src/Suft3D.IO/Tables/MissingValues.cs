using System.Text.RegularExpressions;

namespace Suft3D.IO.Tables;

/// <summary>The words and numbers that stand for no value.</summary>
internal static partial class MissingValues
{
    /// <summary>NetCDF and GIS programs fill with numbers larger than this.</summary>
    private const double LargestReading = 1e30;

    /// <summary>A negative mark lies this many times further from zero than any negative reading. A doubtful one lies further out still.</summary>
    private const double Apart = 2;
    private const double FarApart = 5;

    /// <summary>A column with fewer values may be a schedule, in which 999 is as good a number as any.</summary>
    private const int FewestValuesToJudge = 5;

    /// <summary>The last five are the USGS's, for a gauge out of action.</summary>
    private static readonly HashSet<string> Words = new(
        "|-|--|---|–|—|.|*|***|?|na|n/a|#n/a|n.a.|nan|inf|-inf|null|none|nil|nd|n.d.|k.a.|missing|eqp|ice|ssn|mnt|bkw".Split('|'),
        StringComparer.OrdinalIgnoreCase
    );

    private static readonly double[] AlwaysMarks = [-999, -9999];

    public static bool IsMark(string cell) => Words.Contains(cell);

    /// <summary>The numbers in a column of readings that are loggers' marks, judged by their digits and by how far they lie from the rest.</summary>
    public static double[] MarksAmong(IEnumerable<double> column)
    {
        double[] values = [.. column.Where(value => !double.IsNaN(value)).Distinct()];
        double[] candidates = Array.FindAll(values, IsCandidate);
        double[] readings = [.. values.Except(candidates)];
        double lowest = readings.Append(0).Min();
        double largest = readings.Append(0).Max(Math.Abs);
        return Array.FindAll(candidates, Stands);

        bool Stands(double mark) =>
            AlwaysMarks.Contains(mark) || Math.Abs(mark) >= LargestReading
            || (mark <= AlwaysMarks[0] ? mark < Apart * lowest : readings.Length >= FewestValuesToJudge && (mark < FarApart * lowest || mark > FarApart * largest));
    }

    private static bool IsCandidate(double value) => Math.Abs(value) >= LargestReading || (Math.Abs(value) >= 99 && Digits().IsMatch($"{value}"));

    /// <summary>Rows of nines, Campbell's 6999 and 7999, and the ends of a 16-bit integer.</summary>
    [GeneratedRegex(@"^(?:-99+(?:\.9+)?|9999+(?:\.9+)?|999\.9+|-?[67]999|-8888+|-999\.25|-3276[78]|32767|65535)$")]
    private static partial Regex Digits();
}
