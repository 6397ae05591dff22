using Suft3D.Calibration;

namespace Suft3D.IO.Fitting;

/// <summary>What is said of a blind fit, in the terminal and in its report.</summary>
/// <param name="Units">Of the curve and the flow.</param>
/// <param name="Fits">Of each model and count.</param>
/// <param name="Best">The recommended one.</param>
internal sealed record ChannelFitSummary(ChannelUnits Units, IReadOnlyList<ChannelFit> Fits, ChannelFit Best)
{
    public NoiseModel? Noise => Best.Noise;

    public string Recommendation =>
        $"{Reason}: {Best.Kind.Name} with {Best.Paths.Length} {(Best.Paths.Length == 1 ? "channel" : "channels")}.";

    public string WhatIsHeld =>
        !Best.Kind.HasMass ? "The data cannot separate C0 from the shares, so the shares add up to 1."
        : $"Masses are in {Units.MassUnit}. The data cannot separate the flow from the masses"
            + $"{(Best.Kind.Names.Contains("omega") ? ", or the length from omega, so flow and length are" : ", so the flow is")} held as given.";

    public string Errors =>
        Noise is null
            ? EstimateFiles.IndependentErrors
            : $"The noise has a floor of {double.Hypot(Noise.Floor, Noise.White):G2}{ResidualUnit} and a part of {100 * Noise.Proportional:0.0#} % of the curve, "
                + $"with a correlation time of {Noise.CorrelationTime:G3}{(Units.File.TimeUnit is { } unit ? $" {unit}" : "")}.";

    /// <summary>The header, and then a row for each channel.</summary>
    public string[][] Hydraulics
    {
        get
        {
            (string Name, double? Value, string Unit)[][] rows = Array.ConvertAll(Best.Paths, path => Array.FindAll(Units.Hydraulics(Best, path), figure => figure.Value is not null));
            string[] header = ["channel", .. rows[0].Select(figure => $"{figure.Name.Replace('_', ' ')}{(figure.Unit == "-" ? "" : $" ({figure.Unit})")}")];
            return [header, .. rows.Select((row, k) => (string[])[$"paths[{k}]", .. row.Select(figure => $"{figure.Value:G5}")])];
        }
    }

    private ChannelControls Controls => Best.Problem.Controls;

    private string Reason =>
        Fits.Count == 1 ? "Fitted"
        : Best.Phi <= Controls.TargetPhi ? "Recommended, as the simplest that reaches the target PHI"
        : $"Recommended, by the lowest {(Best.Kic is null ? "BIC" : "KIC")}";

    private string ResidualUnit => Best.Problem.Target is { LogFloor: null, Curve.Weights: null } && Units.File.ValueUnit is { } unit ? $" {unit}" : "";

    public static string[] CriteriaHeader(ChannelControls controls) => ["model", "channels", "parameters", "PHI", "AIC", "BIC", controls.IsLeastSquares ? "" : "KIC"];

    public static string[] Criteria(ChannelFit fit) =>
        [fit.Kind.Name, $"{fit.Paths.Length}", $"{fit.ParameterCount}", $"{fit.Phi:G5}", $"{fit.Aic:F1}", $"{fit.Bic:F1}", $"{fit.Kic:F1}"];

    public IEnumerable<string> Warnings()
    {
        const double OnLimit = 0.999;
        const double LeastSeen = 0.5;
        const double LeastShareThatMatters = 0.05;
        if (Best.Phi > Controls.TargetPhi)
        {
            yield return "no fit reaches the target PHI; allow more channels or another model, or raise it";
        }

        if (Best.LeavesMisfit)
        {
            yield return "these channels miss the curve by more than its noise, so they are fitted by plain least squares and their intervals are rough; "
                + "try more channels or --model all, and check the background";
        }

        foreach (int k in Enumerable.Range(0, Best.Paths.Length).Where(k => Best.Problem.IsNarrowerThanReadings(Best.Paths[k])))
        {
            yield return $"paths[{k}] is narrower than the interval between readings, so it may be a spike; see --despike and --mask";
        }

        if (Best.Kind.HasMass && Best.Amount > OnLimit * Controls.MostAmount)
        {
            yield return "the channels hold all the injected mass, and the curve may ask for more; check the discharge, the calibration and the background";
        }

        foreach ((int k, double[] path) in Best.Paths.Index().Where(path => Best.Kind.HasMass && path.Item[0] > LeastShareThatMatters * Best.Amount))
        {
            if (Best.Problem.Responses.SharePassed(path, Units.File.Curve.Times[^1]) is < LeastSeen and double seen)
            {
                yield return $"{1 - seen:P0} of the mass of paths[{k}] comes after the record's end, so it is extrapolated; it may stand for a background or a tail";
            }
        }
    }
}
