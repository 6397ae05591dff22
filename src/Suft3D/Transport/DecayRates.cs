namespace Suft3D.Transport;

/// <summary>By compartment: the first-order rates of a solute in the water and on the solids (1/s).</summary>
internal sealed record DecayRates(double[] Dissolved, double[] Sorbed);
