namespace Suft3D.Materials.Laws;

/// <summary>The water in a round pipe, against the pressure head at its crown. It is full at 0, and all but empty at minus its diameter.</summary>
internal sealed class CircularSection(double diameter) : RetentionLaw(0, 1)
{
    /// <summary>Under this share of the diameter the depth falls off as a hyperbola, so that a dry pipe still has a head.</summary>
    private const double Film = 0.01;

    /// <summary>Under this angle θ - sin θ has lost its digits, and its series is used.</summary>
    private const double SmallAngle = 0.01;

    public double Diameter => diameter;

    public override double Kink => diameter;

    /// <summary>The depth of water, which may be more than the diameter, at a head above the invert (m). Also its slope in that head.</summary>
    public (double Depth, double Slope) DepthAt(double aboveInvert)
    {
        double film = Film * diameter;
        double share = film / ((2 * film) - aboveInvert);
        return aboveInvert >= film ? (aboveInvert, 1) : (share * film, share * share);
    }

    /// <summary>The wet area (m²) and the wetted perimeter (m).</summary>
    public (double Area, double Perimeter) Wet(double depth, out double width)
    {
        double angle = 4 * Math.Asin(Math.Sqrt(Math.Min(depth / diameter, 1)));
        double segment = angle < SmallAngle ? angle * angle * angle / 6 * (1 - (angle * angle / 20)) : angle - Math.Sin(angle);
        width = diameter * Math.Sin(0.5 * angle);
        return (diameter * diameter * segment / 8, 0.5 * diameter * angle);
    }

    /// <summary>The wet share of the perimeter, and its slope in depth (1/m). Under the crown it runs straight, where it would rise upright.</summary>
    public (double Share, double Slope) WettedAt(double depth)
    {
        double curved = Math.Min(depth, (1 - Film) * diameter);
        double share = Wet(curved, out double width).Perimeter / (Math.PI * diameter);
        double slope = depth > curved ? (1 - share) / (Film * diameter) : 2 / (Math.PI * width);
        return depth >= diameter ? (1, 0) : (share + (slope * (depth - curved)), slope);
    }

    /// <summary>A pipe's flow follows its friction. This kr, the wet share to the power 3/2, only guides the solver.</summary>
    protected override Hydraulics AtSuction(double suction)
    {
        (double depth, double slope) = DepthAt(diameter - suction);
        double full = 0.25 * Math.PI * diameter * diameter;
        double share = Wet(depth, out double width).Area / full;
        double capacity = slope * width / full;
        return new(share, share * Math.Sqrt(share), capacity, 1.5 * Math.Sqrt(share) * capacity);
    }
}
