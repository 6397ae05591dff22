using Suft3D.IO.Charts;
using Suft3D.IO.Decks.Keys;
using Suft3D.IO.Reports;
using Suft3D.IO.Results;
using Suft3D.Tracers;
using Suft3D.Tracers.Cleaning;

namespace Suft3D.IO.Curves;

/// <summary>Shows and records how a curve was cleaned.</summary>
/// <param name="Readings">The curve.</param>
/// <param name="TimeUnit">In which its times are shown.</param>
/// <param name="TimeSize">That unit, in the curve's.</param>
internal sealed record CleaningFiles(Readings Readings, string? TimeUnit, double TimeSize = 1)
{
    private const string SettingsName = "cleaning.yaml";
    private const string TableName = "cleaned.csv";
    private const string PlotName = "cleaning.png";


    public static bool IsResultName(string name) => name is SettingsName or TableName or PlotName;

    public void AddTo(Page page, string heading = "Cleaning")
    {
        page.Charts(heading, Charts());
        page.Table(["step", "what was done"], Readings.Cleaned.Steps.Select(step => (string[])[step.Name, step.Description]));
    }

    /// <param name="folder">For the files.</param>
    /// <param name="command">The command that asked for this, which says how the record was read.</param>
    public void Write(ResultFolder folder, IEnumerable<string> command)
    {
        (double[] times, double[] values) = Readings.Cleaned.Curve;
        IEnumerable<string> comments = Readings.Steps.Prepend($"Made by: {string.Join(' ', command.Select(word => word.Contains(' ') ? $"\"{word}\"" : word))}");
        IEnumerable<string> lines = comments
            .Select(comment => $"# {string.Concat(comment.Select(c => char.IsControl(c) || c is '\u2028' or '\u2029' ? ' ' : c))}")
            .Concat(Readings.Settings.Select(setting => $"{setting.Key}: {(setting.Key == SignalKeys.FileKey ? FromFolder(setting.Value) : setting.Value)}"));
        folder.Write(SettingsName, string.Concat(lines.Select(line => $"{line}\n")));
        folder.Write(TableName, stream =>
            CsvWriter.Write(
                stream,
                [Headed("time", TimeUnit), Headed(Readings.Name, Readings.Unit)],
                times.Zip(values, (time, value) => (string[])[CsvWriter.Number(time), CsvWriter.Number(value)])
            )
        );
        if (Charts() is { Length: > 0 } charts)
        {
            folder.Write(PlotName, stream => Figure.Write(stream, 2, charts));
        }

        string FromFolder(string quoted) => Json.Quote(Path.GetRelativePath(folder.Path, System.Text.Json.Nodes.JsonNode.Parse(quoted)!.GetValue<string>()));

        static string Headed(string name, string? unit) => unit is null ? name : $"{name} [{unit}]";
    }

    /// <summary>The raw record, each step, and the cleaned curve. None if nothing was done.</summary>
    private Chart[] Charts()
    {
        CleanedCurve cleaned = Readings.Cleaned;
        Chart raw = Chart("raw", Points("", cleaned.Raw, Trace.Grey)) with { YLabel = $"{Readings.RawName} ({Readings.RawUnit ?? "-"})" };
        return cleaned.Steps.Length == 0 ? [] : [raw, Chart("cleaned", Points("", cleaned.Curve, Trace.Blue)), .. cleaned.Steps.Select(Show)];
    }

    private Chart Show(CleaningStep step)
    {
        (BreakthroughCurve before, BreakthroughCurve after) = (step.Before, step.After);
        if (step.Name == CleanedCurve.CalibrationStep)
        {
            return Chart(step.Name, Points("", after, Trace.Blue));
        }

        if (step.Name == CleanedCurve.BackgroundStep)
        {
            Trace line = Points("taken off", new(before.Times, Array.ConvertAll(before.Times, Readings.Cleaned.Baseline!.At)), Trace.Red) with { Stroke = Stroke.Line };
            Chart chart = Chart(step.Name, Points("before", before, Trace.Grey), line);
            return line.Y.Min() > 0 ? chart with { Floor = 0.1 * line.Y.Min() } : chart;
        }

        HashSet<double> kept = [.. after.Times];
        return step.Name != CleanedCurve.ResamplingStep && after.Times.Length < before.Times.Length
            ? Chart(step.Name, Points("kept", after, Trace.Blue), Points("left out", before.Where(row => !kept.Contains(before.Times[row])), Trace.Red))
            : Chart(step.Name, Points("before", before, Trace.Grey), Points("after", after, Trace.Blue));
    }

    private Chart Chart(string title, params Trace[] traces) => new($"time ({TimeUnit ?? "-"})", $"{Readings.Name} ({Readings.Unit ?? "-"})", traces) { Title = title };

    private Trace Points(string name, BreakthroughCurve curve, int colour) =>
        new(name, Array.ConvertAll(curve.Times, time => time / TimeSize), curve.Values, Stroke.Points) { Colour = colour };
}
