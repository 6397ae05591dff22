using Suft3D.IO;
using Suft3D.IO.Curves;
using Suft3D.IO.Decks.Schema;
using Suft3D.Workbench.State;

namespace Suft3D.Workbench.Studies;

/// <summary>What a parameter is, apart from how it is set. Its values lie above <paramref name="Least"/> and at most at <paramref name="Most"/>.</summary>
internal sealed record ParameterForm(string Label, string? Unit, double Least = double.NegativeInfinity, double Most = double.PositiveInfinity)
{
    public bool IsLog { get; init; } = true;

    /// <summary>What the deck says in place of bounds, such as a prior.</summary>
    public string? Rule { get; init; }

    public bool IsTied { get; init; }

    /// <summary>Refuses bounds that are out of order, and a value beyond them unless it may be moved.</summary>
    public static void Check(ParameterChoice choice, bool mayMove)
    {
        string? fault = choice.Lower >= choice.Upper ? "its min must be under its max"
            : mayMove || choice.Allows(choice.Value) ? null
            : choice.Value < choice.Lower ? $"it is under its min of {choice.Lower:G6}"
            : $"it is above its max of {choice.Upper:G6}";
        if (fault is not null)
        {
            throw new InputException(new(choice.Name), fault);
        }
    }

    /// <summary>A number in its unit, or with one of its own.</summary>
    public double Read(string text)
    {
        Value typed = OptionText.ValueOf(Label, text);
        double value = Quantity.Split(text.Trim()) is (double number, "") && double.IsFinite(number) ? number
            : Unit is null ? throw typed.Mismatch("a number with a decimal point")
            : CurveFile.InUnit(typed, Unit);
        return value <= Least ? throw typed.Error($"it must be above {Least:G6}")
            : value > Most ? throw typed.Error($"it must be at most {Most:G6}")
            : value;
    }
}
