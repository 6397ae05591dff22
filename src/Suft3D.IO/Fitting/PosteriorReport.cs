using System.Text.Json.Nodes;
using Suft3D.Calibration;
using Suft3D.IO.Charts;
using Suft3D.IO.Reports;
using Suft3D.IO.Results;
using Suft3D.IO.Units;

namespace Suft3D.IO.Fitting;

/// <summary>Shows each parameter's prior beside its posterior, and says which the data did not inform.</summary>
internal sealed class PosteriorReport(Posterior posterior, UnitSystem units)
{
    private const int MostCharts = 60;

    /// <summary>What the data have and have not told, in words.</summary>
    public string[] Findings { get; } =
    [
        .. posterior.Uninformed.ToArray() is [_, ..] names ? [$"The data did not inform {string.Join(", ", names)}."] : Array.Empty<string>(),
        .. posterior.Fields.Select(Describe),
    ];

    public TextTable Table =>
        new(
            ["parameter", "prior: median (5 to 95 %)", "posterior", "informed"],
            [
                .. from marginal in posterior.Marginals
                let prior = marginal.Prior.Length > 0 ? Show(marginal.Prior, marginal) : "-"
                select (string[])[marginal.Name, prior, Show(marginal.Samples, marginal), marginal.IsInformed switch { true => "yes", false => "no", null => "-" }],
            ]
        );

    public void AddTo(Page page)
    {
        page.Heading("Prior and posterior");
        page.Paragraph($"The posterior is {posterior.Count} samples from {posterior.Method}.");
        page.Box("answer", Findings);
        page.Table(Table.Header, Table.Rows);
        page.Charts("", posterior.Marginals.Where(marginal => marginal.Samples.Distinct().Skip(1).Any() || marginal.Prior.Length > 0).Take(MostCharts).Select(ChartOf));
    }

    public void AddTo(JsonObject json)
    {
        json["posterior"] = Json.Map(posterior.Marginals, marginal => marginal.Name, marginal =>
        {
            double size = units.Size(marginal.Dimension);
            JsonObject entry = BandText.AsJson(Band.Of(marginal.Samples), size);
            entry["prior"] = marginal.Prior.Length > 0 ? BandText.AsJson(Band.Of(marginal.Prior), size) : null;
            return entry;
        });
        json["uninformed"] = Json.List(posterior.Uninformed, name => name);
    }

    private static string Describe(FieldSample[] field)
    {
        (double Mean, double Deviation)[] moments = Posterior.MomentsOf(field);
        int narrowed = moments.Count(cell => cell.Deviation < Marginal.Narrowed);
        return $"The data narrow {field[0].Name} by a quarter or more in {narrowed:N0} of its {moments.Length:N0} cells. "
            + $"On average it keeps {100 * moments.Average(cell => cell.Deviation):0} % of its prior spread.";
    }

    private string Show(double[] values, Marginal marginal) => BandText.Of(Band.Of(values), marginal.Dimension, units);

    private Chart ChartOf(Marginal marginal)
    {
        var charts = new SeriesCharts(units);
        double[] samples = Placed(marginal.Samples);
        double[] prior = Placed(marginal.Prior);
        var bins = new Histogram(samples.Concat(prior).Min(), samples.Concat(prior).Max());
        List<Trace> traces = [bins.Of("posterior", samples, Stroke.Bars, 1.0 / samples.Length)];
        traces.AddRange(prior.Length > 0 ? [bins.Of("prior", prior, Stroke.Dashed, 1.0 / prior.Length)] : []);
        return new(charts.Label(marginal.IsLog ? "log10 of the value" : "value", marginal.Dimension), "share", traces) { Title = marginal.Name };

        double[] Placed(double[] values) => [.. charts.Shown(values, marginal.Dimension).Select(value => marginal.IsLog ? Math.Log10(value) : value)];
    }
}
