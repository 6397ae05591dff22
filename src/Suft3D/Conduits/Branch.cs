using Suft3D.Forcing;

namespace Suft3D.Conduits;

/// <summary>A length of conduit with parallel zones, in SI units (Tinet et al. 2019).</summary>
internal sealed record Branch(string Name, Zone[] Zones, Reach[] Reaches);

/// <summary>A flowing or storage zone. It takes a discharge from outside, and shares of what leaves zones of earlier branches.</summary>
internal sealed record Zone(string Name, TimeSeries Inflow, IReadOnlyList<(string Zone, double Share)> Feeds);

/// <summary>A uniform stretch of a branch, with a section for each of its zones. It may have its own largest cell.</summary>
internal sealed record Reach(double Length, ZoneSection[] Zones, IReadOnlyList<ZoneExchange> Exchange, double? CellSize = null);

/// <summary>Two zones swap Rate·(C1 - C2) along each unit of length (m²/s).</summary>
internal readonly record struct ZoneExchange(int First, int Second, double Rate);

/// <summary>Sorption at a finite rate, dS/dt = Rate·(Distribution·C - S), on a mass of solids for each volume of water.</summary>
internal sealed record Sediment(double Solids, double Distribution, double Rate);

/// <summary>One zone in one reach. Its dispersion coefficient is Dispersion + Dispersivity·velocity, and its lateral flows are per unit length.</summary>
internal sealed record ZoneSection(double Area, double Dispersion)
{
    public double Dispersivity { get; init; }

    public double Decay { get; init; }

    public TimeSeries LateralInflow { get; init; } = TimeSeries.Zero;

    public TimeSeries LateralOutflow { get; init; } = TimeSeries.Zero;

    public Sediment? Sediment { get; init; }
}
