namespace Suft3D.Numerics;

/// <summary>Straight lines between points. Two points at one place make a jump, and the end values hold beyond the ends.</summary>
internal sealed class PiecewiseLinear
{
    private readonly double[] places;
    private readonly double[] values;

    /// <summary>By point: the integral up to it.</summary>
    private readonly double[] integrals;

    /// <param name="points">In order of place.</param>
    public PiecewiseLinear(IReadOnlyList<(double Place, double Value)> points)
    {
        places = [.. points.Select(point => point.Place)];
        values = [.. points.Select(point => point.Value)];
        integrals = new double[points.Count];
        for (int point = 1; point < points.Count; point++)
        {
            integrals[point] = integrals[point - 1] + (0.5 * (places[point] - places[point - 1]) * (values[point] + values[point - 1]));
        }
    }

    public double First => places[0];

    public double Last => places[^1];

    public IReadOnlyList<double> Values => values;

    public double At(double place) =>
        place <= First ? values[0]
        : place >= Last ? values[^1]
        : Within(PieceAt(place), place);

    /// <summary>From the first point to a place, with nothing counted beyond the last.</summary>
    public double IntegralTo(double place)
    {
        if (place <= First || place >= Last)
        {
            return place <= First ? 0 : integrals[^1];
        }

        int piece = PieceAt(place);
        return integrals[piece] + (0.5 * (place - places[piece]) * (values[piece] + Within(piece, place)));
    }

    private int PieceAt(double place) => Array.BinarySearch(places, place) is var found && found >= 0 ? Array.LastIndexOf(places, place) : ~found - 1;

    private double Within(int piece, double place) => double.Lerp(values[piece], values[piece + 1], (place - places[piece]) / (places[piece + 1] - places[piece]));
}
