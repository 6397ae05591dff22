using System.Runtime.InteropServices;
using Suft3D.Decomposition;

namespace Suft3D.Simulations;

/// <summary>A column of results, and how to read its value from the solvers.</summary>
internal sealed record Probe<TSolvers>(string Name, Dimension Dimension, Func<TSolvers, double> Read)
{
    public Column Column => new(Name, Dimension);

    /// <summary>For a value at one place: whether this rank has that place. Null if all the ranks read it together.</summary>
    public bool? IsHere { get; init; }

    /// <summary>Its value on one rank, and 0 on the others.</summary>
    public double ShareOf(TSolvers solvers, Communicator ranks)
    {
        double value = IsHere == false ? 0 : Read(solvers);
        return IsHere ?? ranks.Leads ? value : 0;
    }
}

/// <summary>Fills a table, one row at a time.</summary>
internal sealed class Recorder(ResultTable table, Func<double>[] readers, Communicator ranks)
{
    public ResultTable Table { get; } = table;

    public static Recorder Of<TSolvers>(TSolvers solvers, IEnumerable<Probe<TSolvers>> probes)
        where TSolvers : Solvers
    {
        Probe<TSolvers>[] all = [new("time", Dimension.Time, s => s.Time), .. probes];
        return new Recorder(
            new ResultTable(Array.ConvertAll(all, probe => probe.Column)),
            Array.ConvertAll<Probe<TSolvers>, Func<double>>(all, probe => () => probe.ShareOf(solvers, solvers.Ranks)),
            solvers.Ranks
        );
    }

    /// <summary>Puts a row between the last two, on the straight line that joins them.</summary>
    public void Interpolate(double time)
    {
        (List<double> values, int width) = (Table.Values, readers.Length);
        int last = values.Count - width;
        double share = (time - values[last - width]) / (values[last] - values[last - width]);
        for (int column = 0; column < width; column++)
        {
            values.Add(values[last + column]);
            values[last + column] = column == 0 ? time : values[last - width + column] + (share * (values[^1] - values[last - width + column]));
        }
    }

    public void Record()
    {
        foreach (Func<double> read in readers)
        {
            Table.Values.Add(read());
        }

        ranks.Reduce(CollectionsMarshal.AsSpan(Table.Values)[^readers.Length..], Reduction.Sum);
    }
}
