namespace Suft3D.Capture;

internal static class WeightedChoice
{
    /// <summary>The item at a quantile of some weights, none of them negative. It is -1 if all are 0.</summary>
    public static int Of(double[] weights, double quantile)
    {
        double left = quantile * weights.Sum();
        for (int item = 0; item < weights.Length; item++)
        {
            left -= weights[item];
            if (left < 0)
            {
                return item;
            }
        }

        return Array.FindLastIndex(weights, weight => weight > 0);
    }
}
