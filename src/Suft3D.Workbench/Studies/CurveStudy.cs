using Suft3D.IO;
using Suft3D.IO.Charts;
using Suft3D.IO.Curves;
using Suft3D.IO.Fitting;
using Suft3D.IO.Results;
using Suft3D.IO.Tables;
using Suft3D.Tracers;
using Suft3D.Workbench.Files;
using Suft3D.Workbench.State;

namespace Suft3D.Workbench.Studies;

/// <summary>A measured curve, read as far as its settings allow: the table, the cleaned curve, its figures, and what channels are fitted to.</summary>
internal sealed class CurveStudy : Study
{
    private readonly string readAs;
    private readonly Table? unedited;

    /// <param name="work">What to read, and how.</param>
    /// <param name="folder">Where it lies.</param>
    /// <param name="earlier">Its table is used again if it can be, since a long one is slow to read.</param>
    public CurveStudy(Work work, WorkFolder folder, CurveStudy? earlier)
        : base(work)
    {
        var settings = new CurveSettings(work, folder);
        readAs = $"{work.Source} {work.SourceHash} {work[Setting.DecimalMark]} {work[Setting.Missing]}";
        try
        {
            unedited = (earlier?.readAs == readAs ? earlier.unedited : null) ?? TableReader.Read(Content(work, folder), folder.PathOf(work.Source), settings.Numbers());
            Table = unedited.With(work.Cells);
            File = CurveFile.Read(Table, settings.Choices(), folder.FilesFor(work.Source));
            Cleaned = File.Chart([]);
            Record = ChartOfRecord(File);
            TracerTestFigures figures = File.Figures(settings.Discharge().Read(File, _ => { }), settings.Mass(), settings.Distance());
            Analysis = new(File, figures);
            Warnings = Analysis.Warnings;
            Cleaned = Analysis.MarkedCurve();
            Notices.AddRange(settings.Discharge() is { Constant: null, Varies: false } ? ["no discharge is given under Clean, so each mass is the area under its channel's curve"] : []);
            Channels = new(settings.Input(File, Notices.Add), Threads);
        }
        catch (Exception error) when (error is InputException or ModelException)
        {
            Fault = Fault.Of(error);
            Record ??= earlier?.readAs == readAs ? earlier.Record : null;
        }
    }

    public Table? Table { get; }

    /// <summary>A logger's first line may be longer than its rows, which leaves columns with nothing in them.</summary>
    public int[] UsedColumns =>
        field ??= Table is { } table ? [.. Enumerable.Range(0, table.Names.Length).Where(column => Enumerable.Range(0, table.RowCount).Any(row => table[row, column].Length > 0))] : [];

    /// <summary>Of those. One that shares its name goes by its number.</summary>
    public string[] ColumnNames => Array.ConvertAll(UsedColumns, column => Table!.Names.Count(name => name == Table.Names[column]) > 1 ? $"{column + 1}" : Table.Names[column]);

    public CurveFile? File { get; }

    public AnalysisFiles? Analysis { get; }

    public string[] Warnings { get; } = [];

    /// <summary>The readings before they were cleaned, with what was left out and taken off. After a fault it is the last that could be drawn.</summary>
    public Chart? Record { get; }

    public Chart? Cleaned { get; }

    public ChannelBench? Channels { get; }

    /// <summary>The channels, or else the reason why there can be none.</summary>
    public ChannelBench Bench => Channels ?? throw new ModelException(Fault!.Message);

    public override ParameterForm FormOf(string parameter) => Bench.FormOf(parameter);

    public override Preview Show(Work work, CancellationToken cancellation) => Bench.Show(work);

    public override Work Fit(Work work, Watch watch) => new ChannelFits(Bench).FromPresent(work, watch);

    public override UncertaintyAnalysis Analyse(Work work, Watch watch)
    {
        ChannelFitReport report = Report(work, watch.Cancellation);
        double[] times = Bench.BandTimes;
        return Sampling.Analyse(work, report.Estimates, watch, Threads, Bench.Show(work).Charts, values => [(times, report.Summary.Best.Problem.Responses.Total(values.Chunk(work.Kind.Names.Length), times))]);
    }

    public override Dictionary<string, byte[]> Deck(Work work, string name) => new ChannelDeck(Bench, work).Files(name);

    public override bool IsResultName(string name) => ChannelFitFiles.IsResultName(name) || AnalysisFiles.IsResultName(name) || Exports.IsResultName(name);

    public override void Export(Work work, ResultFolder folder, CancellationToken cancellation)
    {
        AnalysisFiles analysis = Analysis ?? throw new ModelException(Fault!.Message);
        string name = Path.GetFileName(work.Source);
        folder.Delete(_ => true);
        if (work.IsFitted)
        {
            Report(work, cancellation).Write(folder, Exports.Command, (_, page) => Exports.AddUncertainty(work, page, folder));
        }

        if (work.Parameters.Length > 0 && Channels is not null)
        {
            Exports.WriteCurves(folder, Bench.Show(work));
        }

        analysis.WriteBesideOthers(folder, $"Analysis of {name}", [$"The curve was read as {File!.Understood}"], Exports.Command);
    }

    private static byte[] Content(Work work, WorkFolder folder) =>
        folder.Read(work.Source) is var content && Work.HashOf(content) == work.SourceHash
            ? content
            : throw new InputException(new(work.Source), "it has changed since it was opened. Open it again, and your settings will be kept");

    private static Chart ChartOfRecord(CurveFile file)
    {
        Tracers.Cleaning.CleanedCurve cleaned = file.Readings.Cleaned;
        BreakthroughCurve record = file.Readings.Calibration is null ? cleaned.Raw : cleaned.Steps[0].After;
        HashSet<double> kept = [.. (cleaned.Steps is [.., { Name: Tracers.Cleaning.CleanedCurve.ResamplingStep } last] ? last.Before : cleaned.Curve).Times];
        BreakthroughCurve used = record.Where(row => kept.Contains(record.Times[row]));
        BreakthroughCurve leftOut = record.Where(row => !kept.Contains(record.Times[row]));
        Trace[] traces =
        [
            Trace.Measured(used.Times, used.Values) with { Name = "used" },
            new("left out", leftOut.Times, leftOut.Values, Stroke.Points) { Colour = Trace.Red },
            new("background", cleaned.Baseline is null ? [] : record.Times, cleaned.Baseline is { } line ? Array.ConvertAll(record.Times, line.At) : []),
        ];
        return file.Chart([]) with { Traces = Array.FindAll(traces, trace => trace.X.Length > 0) };
    }

    /// <summary>An adopted fit is reported among the others of its search, if it is the recommended one.</summary>
    private ChannelFitReport Report(Work work, CancellationToken cancellation)
    {
        FoundChannels found = work.Fit!.Channels!;
        Calibration.ChannelFit[] all = work.Search?.Basis == Basis ? Array.ConvertAll(work.Search.Fits, fit => Bench.Restore(fit, cancellation)) : [];
        Calibration.ChannelFit? recommended = all.Length > 0 ? Calibration.ChannelFit.Recommended(all) : null;
        Calibration.ChannelFit own = Bench.Restore(found, cancellation);
        return recommended?.Phi == found.Phi ? new(Bench.Input, all, recommended, Threads) : new(Bench.Input, [own], own, Threads);
    }
}
