using Suft3D.Tracers;
using Suft3D.Tracers.Cleaning;

namespace Suft3D.IO.Curves;

/// <summary>Says what is wrong with a record or its figures, and the likely cause.</summary>
/// <param name="readings">The record.</param>
/// <param name="analysis">Of its cleaned curve.</param>
/// <param name="showTime">A time of the curve, with its unit.</param>
internal sealed class CurveWarnings(Readings readings, CurveAnalysis analysis, Func<double, string> showTime)
{
    /// <summary>Gauging and calibration are good to about a tenth.</summary>
    public const double HighestRecovery = 1.1;

    /// <summary>A record that ends above this share of its peak has lost a part of the tail that matters.</summary>
    private const double MostUnfinished = 0.02;

    /// <summary>Of the tracer, by a discharge record.</summary>
    private const double MostMissed = 0.02;

    /// <summary>How far a calibration may be trusted, in times its strongest standard.</summary>
    private const double LongestExtrapolation = 1.5;

    /// <summary>Of the peak, by resampling.</summary>
    private const double MostLost = 0.1;

    private readonly RecordDefects defects = new(readings.Cleaned, analysis);

    /// <summary>Of the instrument's range and the sampling, which bear on any use of the record.</summary>
    public IEnumerable<string> OfInstrument()
    {
        if (defects.Clipping is { } clipped)
        {
            yield return $"the peak is clipped from {showTime(clipped.From)} to {showTime(clipped.To)}: the instrument was over its range, so the peak and the mass are too low";
        }

        if (readings.Calibration is { } calibration && analysis.Curve.Peak > LongestExtrapolation * calibration.Strongest)
        {
            yield return $"the peak is {analysis.Curve.Peak / calibration.Strongest:G2} times the strongest standard, so its calibration is extrapolated";
        }

        if (readings.Cleaned.Steps is [.., { Name: CleanedCurve.ResamplingStep } step] && step.After.Peak < (1 - MostLost) * ReadingNoise.Smoothed(step.Before.Values).Max())
        {
            yield return "resampling has flattened the peak, and adds to the variance; take a shorter step";
        }
    }

    public IEnumerable<string> OfRecord() => OfInstrument().Concat(OfShape());

    public IEnumerable<string> OfDischarge(Discharge? discharge)
    {
        if (discharge is not null && !analysis.IsOnlyNoise && discharge.ShareMissed(analysis.Passage) is > MostMissed and double missed)
        {
            yield return $"the discharge record runs from {showTime(discharge.Record.Times[0])} to {showTime(discharge.Record.Times[^1])}, and misses {missed:P0} of the tracer; "
                + "check its dates and --start";
        }
    }

    public IEnumerable<string> OfFigures(TracerTestFigures test)
    {
        if (analysis.IsOnlyNoise)
        {
            yield break;
        }

        if (test.Moments is null)
        {
            yield return "the mass or the variance comes out negative, so no moments are given: readings lie far below the background; check --background and --missing, or use --mask";
        }

        if (analysis.FirstArrival is null)
        {
            yield return "tracer is there at the first reading, so the arrival is not known, and the mass is too low; check --start and --background";
        }

        if (analysis.Unfinished > MostUnfinished && defects.Drift is null)
        {
            yield return $"the record ends at {analysis.Unfinished:P0} of the peak, so the recovery and the moments are too low";
        }

        if (test.Recovery > HighestRecovery)
        {
            yield return $"a recovery of {test.Recovery:P0} cannot be; check the discharge, the mass, the units, the calibration and the background";
        }
    }

    private IEnumerable<string> OfShape()
    {
        if (defects.Gap is { } gap)
        {
            bool holdsPeak = analysis.Peaks.Any(peak => gap.Holds(peak.Time));
            yield return $"there is a gap in the readings from {showTime(gap.From)} to {showTime(gap.To)}, "
                + (holdsPeak ? "and the peak may lie in it: the peak, the mass and the moments are then far too low" : "while tracer passes: the mass and the moments rest on a straight line there");
        }

        if (defects.EarlyRise is { } rise)
        {
            yield return $"the signal reaches {rise.Value:G3} at {showTime(rise.Time)}, before the injection: an earlier test or a disturbance, or else --start is late or in another time zone";
        }

        if (defects.Dip is { } dip)
        {
            yield return $"the signal falls {-dip.Value:G3} below the background at {showTime(dip.Time)}: dilution by rain, a sensor out of the water, or a mark for no value; see --mask and --missing";
        }

        if (defects.Drift is { } drift)
        {
            yield return $"the record ends {Math.Abs(drift):G3} {(drift > 0 ? "above" : "below")} the background, and stays there: "
                + "if the background drifts, the mass and the moments are wrong; see --background sloping";
        }
    }
}
