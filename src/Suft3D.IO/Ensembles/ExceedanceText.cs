using Suft3D.Ensembles;
using Suft3D.IO.Units;
using Suft3D.Simulations;

namespace Suft3D.IO.Ensembles;

internal static class ExceedanceText
{
    /// <summary>The answer to "how likely, and when?", in words.</summary>
    public static string Of(Exceedance exceedance, UnitSystem units)
    {
        ((Column column, double value, bool isLower), (double lower, double upper)) = (exceedance.Limit, exceedance.Interval);
        return $"{column.Name} {(isLower ? "falls below" : "exceeds")} {units.Show(value, column.Dimension)} in {exceedance.Count} of {exceedance.Times.Count} members: "
            + $"{100 * exceedance.Probability:0.#} %, with a 95 % interval of {100 * lower:0.#} to {100 * upper:0.#} %."
            + (
                exceedance.Count == 0
                    ? ""
                    : $" In those it first does so at {When(0.5)} (median), and in nine of ten from {When(0.05)} to {When(0.95)}."
            );

        string When(double share) => units.Show(exceedance.TimeQuantile(share), Dimension.Time, 3);
    }
}
