using Suft3D.Workbench.State;
using Suft3D.Workbench.Studies;

namespace Suft3D.Workbench.Pages.Parts;

/// <summary>The values along a slider: within the parameter's bounds, and else a factor of five either way.</summary>
internal sealed record SliderScale(double First, double Last, bool IsLog)
{
    public const int Steps = 1000;

    private const double Reach = 5;

    /// <summary>Bounds that are wider than this factor would make every step too coarse.</summary>
    private const double WidestBounds = 1e4;

    public static SliderScale Round(ParameterChoice choice, ParameterForm form)
    {
        double value = choice.Value;
        bool isLog = form.IsLog && value > 0;
        double size = value == 0 ? 1 : Math.Abs(value);
        bool usesBounds = choice is { Lower: { } lower, Upper: { } upper } && (!isLog || upper < WidestBounds * lower);
        double first = usesBounds ? choice.Lower!.Value : Math.Max(isLog ? value / Reach : value - size, choice.Lower ?? double.NegativeInfinity);
        double last = usesBounds ? choice.Upper!.Value : Math.Min(isLog ? value * Reach : value + size, choice.Upper ?? double.PositiveInfinity);
        return new(Math.Max(first, form.Least), Math.Min(last, form.Most), isLog);
    }

    public int StepOf(double value) => (int)Math.Clamp(Math.Round(Steps * (IsLog ? Math.Log(value / First) / Math.Log(Last / First) : (value - First) / (Last - First))), 0, Steps);

    /// <summary>To as few digits as tell it from the next step's.</summary>
    public double ValueAt(int step)
    {
        double share = Math.Clamp((double)step / Steps, 0, 1);
        double value = IsLog ? First * Math.Pow(Last / First, share) : double.Lerp(First, Last, share);
        double gap = (IsLog ? value * Math.Log(Last / First) : Last - First) / Steps;
        double digit = Math.Pow(10, Math.Floor(Math.Log10(gap)));
        return gap > 0 ? Math.Clamp(double.Parse($"{digit * Math.Round(value / digit):G14}"), First, Last) : First;
    }
}
