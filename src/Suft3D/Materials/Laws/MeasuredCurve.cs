using MathNet.Numerics.Interpolation;

namespace Suft3D.Materials.Laws;

/// <summary>
/// A law given as rows of suction, θ and kr, from saturation down. θ and ln kr are monotone cubics in the logarithm of suction.
/// Past the last row θ holds, and kr falls as the square of suction so that the soil cannot give water without end.
/// </summary>
internal sealed class MeasuredCurve : RetentionLaw
{
    private readonly CubicSpline water,
        logConductivity;
    private readonly double smallest,
        largest;

    public MeasuredCurve(IReadOnlyList<(double Suction, double Water, double Conductivity)> rows)
        : base(rows[^1].Water, rows[0].Water)
    {
        if (rows.Count < 3 || rows[0].Suction != 0 || rows[0].Conductivity != 1)
        {
            throw new ModelException("a table needs at least three rows, and its first must be saturation: suction 0 and kr 1");
        }

        for (int row = 1; row < rows.Count; row++)
        {
            if (
                rows[row].Suction <= rows[row - 1].Suction
                || rows[row].Water > rows[row - 1].Water
                || rows[row].Conductivity > rows[row - 1].Conductivity
            )
            {
                throw new ModelException($"in row {row + 1} the suction must be higher than in the row before, and θ and kr no higher");
            }
        }

        if (Range <= 0)
        {
            throw new ModelException("θ never falls in this table; for a material that does not drain, use the model 'saturated'");
        }

        (smallest, largest) = (rows[1].Suction, rows[^1].Suction);
        double[] positions = [.. rows.Select(row => Math.Log(1 + (row.Suction / smallest)))];
        water = CubicSpline.InterpolatePchipSorted(positions, [.. rows.Select(row => row.Water - ResidualWater)]);
        logConductivity = CubicSpline.InterpolatePchipSorted(positions, [.. rows.Select(row => Math.Log(row.Conductivity))]);
    }

    public override double Kink => largest;

    protected override Hydraulics AtSuction(double suction)
    {
        double position = Math.Log(1 + (Math.Min(suction, largest) / smallest)),
            slope = -1 / (smallest + suction);
        double conductivity = Math.Exp(logConductivity.Interpolate(position)),
            tail = conductivity * Math.Pow(largest / suction, 2);
        return suction > largest
            ? new(0, tail, 0, 2 * tail / suction)
            : new(
                water.Interpolate(position),
                conductivity,
                slope * water.Differentiate(position),
                slope * conductivity * logConductivity.Differentiate(position)
            );
    }
}
