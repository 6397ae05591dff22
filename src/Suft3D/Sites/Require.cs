using System.Runtime.CompilerServices;

namespace Suft3D.Sites;

/// <summary>Checks of what a library user passes in. A deck's values are checked as it is read instead.</summary>
internal static class Require
{
    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Between(value, double.Epsilon, double.MaxValue, name);

    public static double NotNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Between(value, 0, double.MaxValue, name);

    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Between(value, double.MinValue, double.MaxValue, name);

    public static double Between(double value, double least, double most, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= least && value <= most
            ? value
            : throw new ArgumentOutOfRangeException(
                name,
                value,
                most < double.MaxValue ? $"It must be from {least:G6} to {most:G6}."
                    : least < 0 ? "It must be finite."
                    : least > 0 ? "It must be above 0."
                    : "It must be at least 0."
            );

    public static double[] Rising(IEnumerable<double> values, int least, string name) =>
        values.ToArray() is var all
        && all.Length >= least
        && Array.TrueForAll(all, double.IsFinite)
        && all.Zip(all.Skip(1)).All(pair => pair.First < pair.Second)
            ? all
            : throw new ArgumentException($"It needs at least {least} values, which must rise.", name);

    /// <summary>Passes on the library's own complaints as complaints about an argument.</summary>
    public static T Valid<T>(Func<T> build)
    {
        try
        {
            return build();
        }
        catch (ModelException error)
        {
            throw new ArgumentException(error.Message, error);
        }
    }
}
