using System.Text;
using Suft3D.Forcing;
using Suft3D.Reactions;

namespace Suft3D.Native.Phreeqc;

/// <summary>
/// Each parcel as a PHREEQC cell of its own. It reacts with a share of the solids where it is, in proportion to its water. The shares
/// are then put together again, since solids stay behind. Parcels never share their water.
/// </summary>
internal sealed class ParcelReactor(PhreeqcReaction reaction, ReactionSites sites) : PhreeqcReactor(reaction, sites, Math.Max(LeastRound, sites.Water.Length))
{
    /// <summary>Parcels react in rounds of at least so many, in the cells that follow those of the compartments.</summary>
    private const int LeastRound = 1024;

    public override void React(ReactionCells cells, Period period)
    {
        int compartments = Sites.Water.Length;
        int[] homes = cells.Locate();
        double[] water = new double[compartments];
        for (int parcel = 0; parcel < cells.Count; parcel++)
        {
            water[homes[parcel]] += cells.Water(parcel);
        }

        double[][] means = Array.ConvertAll(Reported, _ => Array.ConvertAll(water, _ => double.NaN));
        IEnumerable<int> wet = Enumerable.Range(0, cells.Count).Where(parcel => LitresOf(homes[parcel], water[homes[parcel]]) > 0);
        foreach (int[] round in wet.OrderBy(parcel => homes[parcel]).Chunk(Litres.Length - compartments))
        {
            (int Cell, int Slot)[] members = [.. round.Select((parcel, place) => (parcel, compartments + place))];
            IGrouping<int, (int Cell, int Slot)>[] groups = [.. members.GroupBy(member => homes[member.Cell])];
            Array.Clear(Litres);
            Array.ForEach(members, member => Litres[member.Slot] = LitresOf(homes[member.Cell], water[homes[member.Cell]]));
            Module.Restore(HandOut(groups));
            Run(cells, members, period, (output, parcel, value) =>
            {
                ref double mean = ref means[output][homes[parcel]];
                mean = (double.IsNaN(mean) ? 0 : mean) + (ShareOf(parcel) * value);
            });
            Module.Restore(Collect(groups, ShareOf));
        }

        foreach ((int output, double[] mean) in means.Index())
        {
            cells.FillGaps(mean);
            mean.CopyTo(Reported[output], 0);
        }

        double ShareOf(int parcel) => cells.Water(parcel) / water[homes[parcel]];
    }

    /// <summary>PHREEQC input that gives each parcel's cell a copy of its compartment's.</summary>
    private string HandOut(IGrouping<int, (int Cell, int Slot)>[] groups)
    {
        var input = new StringBuilder($"DELETE\n-cells {Sites.Water.Length}-{groups[^1].Last().Slot}\nEND\n");
        foreach (IGrouping<int, (int Cell, int Slot)> group in groups)
        {
            input.Append($"COPY cell {group.Key} {group.First().Slot}-{group.Last().Slot}\n");
        }

        return input.Append("END\n").ToString();
    }

    /// <summary>PHREEQC input that makes each compartment's solids the sum of its parcels' shares, and of any share that has not reacted yet.</summary>
    private string Collect(IGrouping<int, (int Cell, int Slot)>[] groups, Func<int, double> shareOf)
    {
        var input = new StringBuilder();
        foreach (IGrouping<int, (int Cell, int Slot)> group in groups.Where(group => Sites.Materials[group.Key] >= 0))
        {
            string shares = string.Concat(group.Select(member => $"{member.Slot} {shareOf(member.Cell):R}\n"));
            double rest = Math.Max(1 - group.Sum(member => shareOf(member.Cell)), 0);
            foreach (string solid in Reaction.Materials[Sites.Materials[group.Key]].Solids)
            {
                input.Append($"{solid}_MIX {group.Key}\n{shares}{group.Key} {rest:R}\n");
            }
        }

        return input.Append("END\n").ToString();
    }
}
