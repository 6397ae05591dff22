namespace Suft3D.Simulations;

/// <summary>The derivative of drawdown in the logarithm of time, ds/d ln t, which is level wherever flow to a well is radial.</summary>
internal static class DrawdownDerivative
{
    /// <summary>Differences reach at least this far to each side in ln t, or they would show only the noise of close readings.</summary>
    private const double Reach = 0.2;

    /// <summary>By Bourdet's (1989) weighted central difference. It is NaN at time 0 and near both ends.</summary>
    public static double[] Of(double[] times, double[] drawdowns)
    {
        double[] derivatives = [.. Enumerable.Repeat(double.NaN, times.Length)];
        int before = Array.FindIndex(times, time => time > 0);
        int after = 0;
        for (int row = Math.Max(before, 0); row < times.Length && before >= 0; row++)
        {
            while (before + 1 < row && Math.Log(times[row] / times[before + 1]) >= Reach)
            {
                before++;
            }

            while (after < times.Length && !(Math.Log(times[after] / times[row]) >= Reach))
            {
                after++;
            }

            double back = Math.Log(times[row] / times[before]);
            if (back >= Reach && after < times.Length)
            {
                double ahead = Math.Log(times[after] / times[row]);
                derivatives[row] = (((drawdowns[row] - drawdowns[before]) * ahead / back) + ((drawdowns[after] - drawdowns[row]) * back / ahead)) / (back + ahead);
            }
        }

        return derivatives;
    }
}
