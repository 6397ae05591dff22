using Suft3D.Numerics;

namespace Suft3D.Maps;

/// <summary>The wanted length of an edge at each place in plan. It grows geometrically away from the places that are refined.</summary>
/// <param name="largest">m.</param>
/// <param name="growth">Each cell's size over its inner neighbour's.</param>
internal sealed class CellSizes(double largest, double growth)
{
    private readonly List<(NearestPoint Places, double Size)> refinements = [];

    public double Largest => largest;

    public void Refine(Vector3D[] places, double size)
    {
        if (places.Length > 0 && size < largest)
        {
            refinements.Add((new NearestPoint(places), size));
        }
    }

    public double At(Vector3D place)
    {
        double least = largest;
        foreach ((NearestPoint places, double size) in refinements)
        {
            double distance = (places.Points[places.To(place)] - place).Length;
            least = Math.Min(least, size + (Math.Log(growth) * Math.Max(distance - size, 0)));
        }

        return least;
    }
}
