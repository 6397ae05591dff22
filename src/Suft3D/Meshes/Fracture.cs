namespace Suft3D.Meshes;

/// <summary>A fracture that lies on faces of the mesh.</summary>
/// <param name="Faces">Each becomes a cell of one dimension less than the mesh.</param>
/// <param name="Aperture">m.</param>
/// <param name="Plane">The plane that the faces stand for, if they only step along it.</param>
internal sealed record Fracture(Face[] Faces, double Aperture, FracturePlane? Plane = null)
{
    /// <summary>g/ν for water at 10 °C (1/(m·s)).</summary>
    private const double GravityOverViscosity = 9.80665 / 1.306e-6;

    /// <summary>The conductivity between smooth parallel walls, g·b²/(12ν) (m/s).</summary>
    public static double CubicLaw(double aperture) => GravityOverViscosity * aperture * aperture / 12;
}
