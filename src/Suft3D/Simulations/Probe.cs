namespace Suft3D.Simulations;

/// <summary>A column of results, and how to read its value from the solvers.</summary>
internal sealed record Probe(string Name, Dimension Dimension, Func<Solvers, double> Read)
{
    public static Probe Time { get; } = new("time", Dimension.Time, solvers => solvers.Time);
}

/// <summary>Fills a table, one row at a time.</summary>
internal sealed class Recorder
{
    private readonly Probe[] probes;

    public Recorder(IEnumerable<Probe> probes)
    {
        this.probes = [Probe.Time, .. probes];
        Table = new ResultTable(Array.ConvertAll(this.probes, probe => new Column(probe.Name, probe.Dimension)));
    }

    public ResultTable Table { get; }

    public void Record(Solvers solvers)
    {
        foreach (Probe probe in probes)
        {
            Table.Values.Add(probe.Read(solvers));
        }
    }
}
