using Suft3D.IO.Decks.Schema;

namespace Suft3D.IO.Curves;

/// <summary>How some columns of a record become one concentration.</summary>
/// <param name="Name">Of the tracer.</param>
/// <param name="Unit">Of the concentration.</param>
/// <param name="Columns">The record's, the tracer's own first.</param>
/// <param name="Convert">From one row's values in those columns.</param>
/// <param name="Description">Of the method.</param>
internal sealed record SignalCalibration(string Name, string Unit, int[] Columns, Func<double[], double> Convert, string Description)
{
    /// <summary>The concentration of the strongest standard.</summary>
    public double Strongest { get; init; } = double.PositiveInfinity;
}

/// <summary>Which dye is wanted, and which are in the water.</summary>
/// <param name="Source">The calibration, for messages.</param>
/// <param name="Wanted">It may be left out where there is no choice.</param>
/// <param name="Present">Without any, all that the calibration knows.</param>
internal sealed record DyeChoice(Value Source, Value? Wanted, Value[] Present)
{
    /// <summary>The places of those present among a calibration's dyes, the wanted one first.</summary>
    public int[] Among(string[] names)
    {
        int[] present = Present.Length > 0 ? Array.ConvertAll(Present, Find) : [.. Enumerable.Range(0, names.Length)];
        int wanted =
            Wanted is not null ? Find(Wanted)
            : present is [int only] ? only
            : throw Source.Error($"it has several dyes; say which is wanted with --dye, or 'dye' in a deck: {string.Join(", ", names.Select(InputException.Quote))}");
        return [.. present.Prepend(wanted).Distinct()];

        int Find(Value dye) =>
            Array.FindIndex(names, name => name.Equals(dye.Text, StringComparison.OrdinalIgnoreCase)) is >= 0 and int found ? found : Shapes.Find(dye, dye.Text, names, "dye");
    }
}
