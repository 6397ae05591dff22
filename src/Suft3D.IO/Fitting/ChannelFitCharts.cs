using Suft3D.Calibration;
using Suft3D.IO.Charts;
using Suft3D.IO.Curves;

namespace Suft3D.IO.Fitting;

/// <summary>The plots of a blind fit.</summary>
internal static class ChannelFitCharts
{
    private const int Points = 600;
    private const int Decades = 4;
    private const double AnyPositive = 1e-300;

    /// <summary>The total and each channel over the readings, on linear and logarithmic axes.</summary>
    public static Chart[] Curves(CurveFile file, ChannelFit fit)
    {
        double[] times = file.Curve.Times;
        double[] fine = [.. Enumerable.Range(1, Points).Select(k => times[^1] * k / Points).Union(times.Length < Points ? times : []).Order()];
        IEnumerable<Trace> channels = fit.Paths.Select((path, k) => new Trace($"paths[{k}]", fine, fit.Problem.Responses.Of(path, fine), Stroke.Dashed));
        Chart chart = file.Chart([new($"{fit.Kind.Name}, {fit.Paths.Length}", fine, fit.At(fine)), .. fit.Paths.Length > 1 ? channels : []]);
        return [chart, chart.Logarithmic(Decades)];
    }

    /// <summary>As they are, and with the noise's size and correlation taken out, when they should look like white noise of size 1.</summary>
    public static Chart[] Residuals(CurveFile file, ChannelFit fit)
    {
        (double[] times, double[] values) = file.Curve;
        Chart plain = Scatter($"fitted less measured ({file.ValueUnit ?? "-"})", [.. fit.At(times).Zip(values, (fitted, measured) => fitted - measured)]);
        return fit.Noise is not { } noise ? [plain] : [plain, Scatter("whitened residual", fit.Likelihood().WhiteningOf(noise).Apply(fit.Problem.Residuals(fit.Paths)))];

        Chart Scatter(string label, double[] residuals) => new($"time ({file.TimeUnit ?? "-"})", label, [Trace.Measured(times, residuals) with { Name = "" }]);
    }

    /// <summary>PHI against channels, and then PHI, AIC and the deciding criterion against parameters.</summary>
    public static Chart[] Criteria(IReadOnlyList<ChannelFit> fits) =>
        [
            ByChannels(fits)[0],
            Criterion(fits, "parameters", fit => fit.ParameterCount, "PHI", fit => fit.Phi) with { Floor = AnyPositive },
            Criterion(fits, "parameters", fit => fit.ParameterCount, "AIC", fit => fit.Aic),
            Criterion(fits, "parameters", fit => fit.ParameterCount, fits[0].Kic is null ? "BIC" : "KIC", fit => fit.Kic ?? fit.Bic),
        ];

    /// <summary>PHI, BIC and any KIC against channels.</summary>
    public static Chart[] ByChannels(IReadOnlyList<ChannelFit> fits)
    {
        Chart[] always = [Against("PHI", fit => fit.Phi) with { Floor = AnyPositive }, Against("BIC", fit => fit.Bic)];
        return fits[0].Kic is null ? always : [.. always, Against("KIC", fit => fit.Kic ?? double.NaN)];

        Chart Against(string name, Func<ChannelFit, double> value) => Criterion(fits, "channels", fit => fit.Paths.Length, name, value);
    }

    private static Chart Criterion(IReadOnlyList<ChannelFit> fits, string across, Func<ChannelFit, double> count, string name, Func<ChannelFit, double> value) =>
        new(across, name, [.. fits.GroupBy(fit => fit.Kind.Name).Select(model => new Trace(model.Key, [.. model.Select(count)], [.. model.Select(value)], Stroke.Joined))]);
}
