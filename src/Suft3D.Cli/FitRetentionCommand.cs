using System.CommandLine;
using System.Text.Json.Nodes;
using Suft3D.Calibration;
using Suft3D.IO;
using Suft3D.IO.Charts;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Fitting;
using Suft3D.IO.Reports;
using Suft3D.IO.Results;
using Suft3D.IO.Tables;
using Suft3D.Materials.Laws;

namespace Suft3D.Cli;

internal static class FitRetentionCommand
{
    private const string SummaryName = "retention.json",
        PlotName = "retention.png";

    public static Command Create(TextWriter output, TextWriter messages)
    {
        var points = new Argument<string>("points")
        {
            Description = "A table with suctions or pressure heads in its first column, and water contents.",
        };
        var column = new Option<string?>("--column") { Description = "The column of water contents, if there is a choice.", HelpName = "name" };
        var unit = new Option<string?>("--suction-unit") { Description = "A unit of length. By default the header's.", HelpName = "unit" };
        var model = new Option<string>("--model")
        {
            Description = "The law.",
            DefaultValueFactory = _ => RetentionFitter.All[0].Model,
        }.AcceptOnlyFromAmong([.. RetentionFitter.All.Select(fitter => fitter.Model)]);
        var command = new Command(
            "fit-retention",
            "Fits a retention law to measured points. Example: suft3d fit-retention core.csv --suction-unit cm --model bimodal"
        )
        {
            points,
            column,
            unit,
            model,
        };
        var results = new FolderOptions(command);
        command.SetAction(parsed =>
        {
            (string path, RetentionFitter fitter) = (
                parsed.GetRequiredValue(points),
                RetentionFitter.All.Single(known => known.Model == parsed.GetValue(model))
            );
            (double[] suctions, double[] contents) = Read(path, parsed.GetValue(column), parsed.GetValue(unit), 2 + fitter.Shape(1).Length);
            (FitProblem problem, FitState best) = fitter.Fit(suctions, contents, Environment.ProcessorCount)
                ?? throw new InputException(new(path), $"no {fitter.Model} law passes near these points; try another --model");
            using ResultFolder folder = results.Open(parsed, path, name => name is SummaryName or PlotName or Page.Name);
            (EstimateFiles estimates, double error) = (
                new EstimateFiles(new Uncertainty(problem, best), _ => 1),
                Math.Sqrt(best.Phi / contents.Length)
            );
            var json = new JsonObject
            {
                ["model"] = fitter.Model,
                ["phi"] = Json.Number(best.Phi),
                ["rms_error"] = Json.Number(error),
            };
            output.WriteLine($"{fitter.Model} through {contents.Length} points, with an RMS error of {error:G3}. Lengths are in m.");
            estimates.Print(output);
            estimates.AddTo(json);
            Json.Write(folder, SummaryName, json);
            Chart chart = Draw(fitter.Create(problem.ValuesAt(best.Parameters)), suctions, contents);
            folder.Write(PlotName, stream => Figure.Write(stream, 1, chart));
            var page = new Page(
                $"A retention law for {Path.GetFileName(path)}",
                $"{fitter.Model} through {contents.Length} points, with an RMS error of {error:G3}. Lengths are in m."
            );
            page.Box("warning", estimates.Uncertainty.Warnings);
            page.Charts("The curve", [chart]);
            estimates.AddTo(page);
            page.Write(folder);
            messages.WriteLine($"Results are in {folder.Path}.");
        });
        return command;
    }

    private static (double[] Suctions, double[] Contents) Read(string path, string? column, string? unit, int parameters)
    {
        Table table = TableReader.Read(new InputFiles().Read(path, Limits.TableBytes), path);
        int[] numeric = [.. Enumerable.Range(0, table.Names.Length).Where(table.HasNumbers)];
        int water =
            column is not null && numeric.Length > 1 ? table.Find(column)
            : numeric is [_, int only] ? only
            : throw new InputException(
                table.Header,
                $"it needs a column of suctions and one of water contents; say which with --column: {table.List(numeric)}"
            );
        double size = Quantity.Length.SizeOf(
            unit ?? table.Headings[numeric[0]].Unit ?? throw new InputException(table.Header, "the suctions have no unit; give --suction-unit, such as cm"),
            cause => new InputException(table.Header, cause)
        );
        (double Suction, double Content)[] rows =
        [
            .. table
                .Coordinates(numeric[0])
                .Zip(table.Numbers(water), (suction, content) => (size * Math.Abs(suction), table.Headings[water].Unit == "%" ? content / 100 : content))
                .Select(
                    (row, index) =>
                        row.Item2 is < 0 or > 1 || row.Item1 > 1e7
                            ? throw new InputException(table.Where(index), "a water content must be from 0 to 1, and a suction under 1e7 m")
                            : row
                )
                .Where(row => !double.IsNaN(row.Item1 + row.Item2)),
        ];
        return rows.DistinctBy(row => row.Suction).Count() >= parameters && rows.DistinctBy(row => row.Content).Count() > 1
            ? ([.. rows.Select(row => row.Suction)], [.. rows.Select(row => row.Content)])
            : throw new InputException(new(path), $"this law has {parameters} parameters, and needs as many different points");
    }

    private static Chart Draw(RetentionLaw law, double[] suctions, double[] contents)
    {
        (double from, double to) = (Math.Floor(Math.Log10(suctions.Where(suction => suction > 0).Min())), Math.Ceiling(Math.Log10(suctions.Max())));
        double[] fine = [.. Enumerable.Range(0, 401).Select(k => Math.Pow(10, double.Lerp(from, to, k / 400.0)))];
        Trace measured = Trace.Measured(Array.ConvertAll(suctions, suction => Math.Max(suction, fine[0])), contents);
        return new(
            "suction (m)",
            "water content",
            [measured, new("fitted", fine, Array.ConvertAll(fine, suction => law.ResidualWater + law.At(-suction).Drainable))]
        )
        {
            HasLogX = true,
        };
    }
}
