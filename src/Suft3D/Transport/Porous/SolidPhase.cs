using Suft3D.Discretization;
using Suft3D.Materials;

namespace Suft3D.Transport.Porous;

/// <summary>Shares a mesh's solids among the compartments of its water, for sorption and for decay.</summary>
internal static class SolidPhase
{
    /// <summary>The solids that sorb a solute. Isolated water touches none.</summary>
    public static IEnumerable<Sorbent> Sorbents(PoreWater pores, Solute solute) =>
        from sorption in solute.Sorption
        from sorbent in SorbentsOf(pores, sorption)
        from piece in pores.Layers.PiecesOf(sorbent.Compartment)
        select sorbent with
        {
            Compartment = piece.Compartment,
            Solids = piece.Share * sorbent.Solids,
        };

    /// <summary>Null if one rate holds everywhere. A node between materials has their means, by water and by sorption.</summary>
    public static DecayRates? DecayRates(PoreWater pores, Solute solute)
    {
        if (solute.DecayByMaterial is not { } rates)
        {
            return null;
        }

        ControlVolumes graph = pores.State.Graph;
        double[] dissolved = new double[pores.Graph.CompartmentCount];
        for (int node = 0; node < graph.NodeCount; node++)
        {
            int host = graph[node].Host;
            int[] parts = [.. Enumerable.Range(graph.PartStart[host], graph.PartsOf(host).Length)];
            dissolved[node] = Mean(parts.Select(part => (rates[graph.Parts[part].Material].Dissolved, graph.Parts[part].Volume * pores.MobileContent[part])));
            foreach (int part in parts)
            {
                (int first, int end) = pores.Stores(part);
                dissolved.AsSpan(first..end).Fill(rates[graph.Parts[part].Material].Dissolved);
            }
        }

        double[] sorbed = [.. pores.Layers.Copy(dissolved)];
        foreach (IGrouping<int, Sorbent> compartment in Sorbents(pores, solute).GroupBy(sorbent => sorbent.Compartment))
        {
            sorbed[compartment.Key] = Mean(compartment.Select(sorbent => (rates[graph.Parts[sorbent.Part].Material].Sorbed, sorbent.Solids * sorbent.Isotherm.At(0).Slope)));
        }

        return new(pores.Layers.Copy(dissolved), sorbed);
    }

    private static double Mean(IEnumerable<(double Rate, double Weight)> rates)
    {
        const double LeastWeight = 1e-200;
        (double Rate, double Weight)[] all = [.. rates.Select(rate => rate with { Weight = rate.Weight + LeastWeight })];
        return all.Sum(rate => rate.Weight * rate.Rate) / all.Sum(rate => rate.Weight);
    }

    private static IEnumerable<Sorbent> SorbentsOf(PoreWater pores, Sorption sorption)
    {
        ControlVolumes graph = pores.State.Graph;
        Material material = pores.State.Materials[sorption.Material];
        IReadOnlyList<ImmobileZone> zones = material.Partition.Zones;
        (double mobile, double immobile) = material.Split(material.Retention.Saturated);
        double mobileShare = zones.Count == 0 ? 1 : sorption.MobileShare ?? (mobile / (mobile + immobile));
        for (int node = 0; node < graph.NodeCount; node++)
        {
            for (int part = graph.PartStart[node]; part < graph.PartStart[node + 1]; part++)
            {
                if (graph.Parts[part].Material != sorption.Material)
                {
                    continue;
                }

                double solids = (sorption.Solids ?? material.BulkDensity) * graph.Parts[part].Volume;
                yield return new(node, (1 - sorption.Kinetic.Share) * mobileShare * solids, sorption.Isotherm, part);
                for (int zone = 0; zone < zones.Count; zone++)
                {
                    yield return new(pores.Stores(part).First + zone, (1 - mobileShare) * zones[zone].Share * solids, sorption.Isotherm, part);
                }

                if (sorption.Kinetic.Share > 0)
                {
                    yield return new(pores.KineticStores(part).First, sorption.Kinetic.Share * mobileShare * solids, sorption.Isotherm, part) { Rate = sorption.Kinetic.Rate };
                }
            }
        }
    }
}
