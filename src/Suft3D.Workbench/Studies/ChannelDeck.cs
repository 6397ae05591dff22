using System.Text;
using Suft3D.Calibration;
using Suft3D.IO.Fitting;
using Suft3D.IO.Results;
using Suft3D.Tracers;
using Suft3D.Workbench.State;

namespace Suft3D.Workbench.Studies;

/// <summary>A work's channels as a deck, with the cleaned readings that it has observed and the calibration that would fit them.</summary>
internal sealed class ChannelDeck
{
    private readonly FitInput input;
    private readonly ChannelFit fit;

    public ChannelDeck(ChannelBench bench, Work work)
    {
        input = bench.Input;
        double[][] paths = bench.PathsOf(work) is { Length: > 0 } given ? given : throw new ModelException("a deck needs a channel; add one, or fit blind");
        ChannelControls controls = ChannelFits.Read(new ChannelFits(bench).ControlsOf(work), input);
        FoundChannels? found = work.IsFitted ? work.Fit!.Channels : null;
        double[][] positive = Array.ConvertAll(paths, path => Array.ConvertAll(path, value => Math.Max(value, 1e-20)));
        fit = new(bench.ProblemOf(work.Model) with { Controls = controls }, positive, 0) { Regularization = found?.Regularization ?? controls.Regularization };
    }

    private ChannelUnits Units => input.Units;

    public Dictionary<string, byte[]> Files(string name)
    {
        string readings = $"{name}-readings.csv";
        using var table = new MemoryStream();
        WriteReadings(table);
        return new() { [$"{name}.yaml"] = Encoding.UTF8.GetBytes(Text(readings)), [readings] = table.ToArray() };
    }

    private string Text(string readings)
    {
        ChannelControls controls = fit.Problem.Controls;
        bool isRegularized = controls.HasTikhonovTerms && fit.Regularization > 0;

        // With an error of 1 in the curve's unit, PHI is the workbench's.
        string error = input.LogFloor is { } floor ? $"error: 1, log_floor: {floor * Units.ConcentrationSize:G9}" : $"error: {Units.ConcentrationSize:G9}";
        string[] lines =
        [
            "observed:",
            $"  outlet.concentration: {{file: {Json.Quote(readings)}, column: value, weight_column: weight, decimal: point, missing: none, {error}}}",
            controls.IsLeastSquares ? "" : "# A calibration is by plain least squares. It has no model of the noise, so its values and intervals will differ.",
            double.IsFinite(controls.MostAmount) ? "# A calibration does not hold the channels within the injected mass." : "",
            "calibration:",
            isRegularized ? $"  regularization: {fit.Regularization:G9}" : "",
            "  parameters:",
            .. Parameters(isRegularized),
        ];
        bool hasFree = fit.ParameterCount > 0;
        return ChannelFitFiles.DeckText(Units, fit, "Channels from the workbench.") + string.Concat(lines.Take(hasFree ? lines.Length : 2).Where(line => line.Length > 0).Select(line => $"{line}\n"));
    }

    /// <summary>C0 and the shares can stand for each other. Where every share is free of limits, C0 is estimated in place of the largest.</summary>
    private IEnumerable<string> Parameters(bool isRegularized)
    {
        Parameter[] all = fit.Problem.ParametersOf(fit.Paths);
        Parameter[] shares = Array.FindAll(all, parameter => ChannelBench.Own(parameter.Name) == "share");
        Parameter? held = Array.TrueForAll(shares, share => share is { IsFree: true, Lower: 0, Upper: double.PositiveInfinity }) ? shares.MaxBy(share => share.Start) : null;
        if (held is not null)
        {
            yield return "    channels.concentration:";
        }

        foreach (Parameter parameter in all.Where(parameter => parameter.IsFree && parameter != held))
        {
            double scale = Units.Scale(fit, ChannelBench.Own(parameter.Name));
            double upper = Math.Min(scale * Math.Max(parameter.Upper, parameter.Start), shares.Contains(parameter) ? 1 : double.PositiveInfinity);
            string?[] keys =
            [
                parameter.Lower > 0 ? $"min: {scale * Math.Min(parameter.Lower, parameter.Start):G9}" : null,
                double.IsFinite(upper) ? $"max: {upper:G9}" : null,
                "log: true",
                isRegularized && parameter.Preferred is not null ? $"preferred: {scale * parameter.Preferred:G9}" : null,
                isRegularized && parameter.Group is not null ? $"group: {parameter.Group}" : null,
            ];
            yield return $"    channels.{parameter.Name}: {{{string.Join(", ", keys.OfType<string>())}}}";
        }
    }

    /// <summary>In the deck's units. Its discharge is constant, so a reading under one that varied becomes its load over the mean, with a weight that undoes that.</summary>
    private void WriteReadings(Stream stream)
    {
        BreakthroughCurve curve = Units.File.Curve;
        CsvWriter.Write(stream, ["time", "value", "weight"], curve.Times.Select(Row));

        string[] Row(double time, int row)
        {
            double dilution = input.Dilution?.Invoke(time) ?? 1;
            double size = Units.ConcentrationSize / dilution;
            string value = curve.Limits?[row] is > 0 and double limit ? $"<{CsvWriter.Number(size * limit)}" : $"{(curve.IsOverRange?[row] == true ? ">" : "")}{CsvWriter.Number(size * curve.Values[row])}";
            return [CsvWriter.Number(time), value, CsvWriter.Number((curve.Weights?[row] ?? 1) * (input.LogFloor is null ? dilution : 1))];
        }
    }
}
