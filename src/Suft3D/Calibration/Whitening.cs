namespace Suft3D.Calibration;

/// <summary>
/// Turns errors eₖ = sₖ·zₖ + wₖ into independent ones of unit variance. z has unit variance and the correlation exp(-Δt/τ), and w is white.
/// They are the innovations of a Kalman filter on z, so uneven times cost nothing more.
/// </summary>
internal sealed class Whitening
{
    private readonly double[] scales;
    private readonly double[] memories;
    private readonly double[] gains;
    private readonly double[] weights;

    /// <param name="times">Ascending.</param>
    /// <param name="scales">s.</param>
    /// <param name="whiteVariances">Of w, each above 0.</param>
    /// <param name="correlationTime">τ.</param>
    public Whitening(double[] times, double[] scales, double[] whiteVariances, double correlationTime)
    {
        this.scales = scales;
        memories = new double[times.Length];
        gains = new double[times.Length];
        weights = new double[times.Length];
        double stateVariance = 1;
        for (int k = 0; k < times.Length; k++)
        {
            memories[k] = k == 0 ? 0 : Math.Exp((times[k - 1] - times[k]) / correlationTime);
            double predicted = 1 + (memories[k] * memories[k] * (stateVariance - 1));
            double variance = (scales[k] * scales[k] * predicted) + whiteVariances[k];
            gains[k] = predicted * scales[k] / variance;
            weights[k] = 1 / Math.Sqrt(variance);
            stateVariance = predicted * whiteVariances[k] / variance;
            LogDeterminant += Math.Log(variance);
        }
    }

    /// <summary>Of the errors' covariance.</summary>
    public double LogDeterminant { get; }

    public double[] Apply(double[] errors)
    {
        double[] white = new double[errors.Length];
        double state = 0;
        for (int k = 0; k < errors.Length; k++)
        {
            state *= memories[k];
            double innovation = errors[k] - (scales[k] * state);
            state += gains[k] * innovation;
            white[k] = weights[k] * innovation;
        }

        return white;
    }
}
