using System.Collections.Immutable;
using Suft3D.Calibration;
using Suft3D.IO.Charts;
using Suft3D.IO.Curves;
using Suft3D.IO.Fitting;
using Suft3D.Tracers.Channels;
using Suft3D.Workbench.State;

namespace Suft3D.Workbench.Studies;

/// <summary>Channels against a curve, as they are set by hand.</summary>
internal sealed class ChannelBench
{
    public const int MostChannels = 30;

    /// <summary>Curves are drawn through the readings' times, and so many even ones.</summary>
    private const int EvenPoints = 400;

    /// <summary>A deck takes none above these.</summary>
    private const double MostPeclet = 1e7;
    private const double MostMobileFraction = 0.9999;

    private readonly double[] times;
    private readonly int[] rowsOfReadings;
    private readonly Dictionary<string, ChannelProblem> problems;

    /// <summary>The curves that were last drawn, by their model and values. A slider changes only one.</summary>
    private Dictionary<string, double[]> drawn = [];

    public ChannelBench(FitInput input, int threads)
    {
        Input = input;
        Threads = threads;
        double[] measured = File.Curve.Times;
        BandTimes = [.. Enumerable.Range(1, EvenPoints).Select(k => measured[^1] * k / EvenPoints)];
        times = [.. BandTimes.Union(measured).Order()];
        rowsOfReadings = Array.ConvertAll(measured, time => Array.BinarySearch(times, time));
        problems = ChannelKind.All.ToDictionary(kind => kind.Name, kind => input.Problem(kind, new(), default));
    }

    public FitInput Input { get; }

    public int Threads { get; }

    public double[] BandTimes { get; }

    public CurveFile File => Input.Units.File;

    /// <summary>The <c>peclet</c> of <c>paths[0].peclet</c>.</summary>
    public static string Own(string parameter) => parameter[(parameter.IndexOf('.') + 1)..];

    public static Work Without(Work work, int channel) => Numbered(work, ChannelsOf(work).Where((_, index) => index != channel));

    public static ParameterChoice[][] ChannelsOf(Work work) => [.. work.Parameters.Chunk(work.Kind.Names.Length)];

    public ParameterForm FormOf(string parameter)
    {
        string time = File.TimeUnit ?? "time";
        return Own(parameter) switch
        {
            "mass" => new("Mass", Input.Units.MassUnit, 0),
            "share" => new("Share times C0", File.ValueUnit, 0),
            "transit_time" => new("Transit time", File.TimeUnit, 0),
            "peclet" => new("Péclet number", null, 1e-3, MostPeclet),
            "gamma" => new("Gamma", null, 0, 1),
            "beta" => new("Beta", $"1/√{time}", 0),
            "mobile_fraction" => new("Mobile fraction", null, 1e-6, MostMobileFraction),
            _ => Input.Units.Length is null ? new("Omega times length", null, 0, 1e9) : new("Omega", "1/m", 0, 1e9 / Input.Units.Length.Value),
        };
    }

    /// <summary>With no controls.</summary>
    public ChannelProblem ProblemOf(string model) => problems[Input.Kinds(model)[0].Name];

    /// <summary>In the fit's own units.</summary>
    public double[][] PathsOf(Work work) => Array.ConvertAll(ChannelsOf(work), channel => Array.ConvertAll(channel, choice => choice.Value / Input.Units.Scale(Own(choice.Name))));

    /// <summary>With other channels. Each parameter keeps what was said of it, or else takes what was said of it in every channel.</summary>
    public Work With(Work work, string model, double[][] paths)
    {
        string[] names = problems[model].Kind.Names;
        return Numbered(work with { Model = model }, paths.Select((path, k) => names.Zip(path, (name, value) => Inherit(k, name, value * Input.Units.Scale(name)))));

        ParameterChoice Inherit(int channel, string name, double value)
        {
            ParameterChoice[] alike = [.. work.Parameters.Where(choice => Own(choice.Name) == name).Select(choice => choice with { Name = name, Value = value })];
            return alike.ElementAtOrDefault(channel) ?? (ChannelFits.IsCommon(work, name) ? alike[0] : new(name, value));
        }
    }

    public Work WithOneMore(Work work)
    {
        double[][] paths = PathsOf(work);
        if (paths.Length >= MostChannels)
        {
            throw new ModelException($"there can be at most {MostChannels} channels");
        }

        double[] further = new ChannelGuesses(ProblemOf(work.Model)).Further(paths);
        IEnumerable<ParameterChoice> added = With(work, work.Model, [.. paths, further]).Parameters.Skip(work.Parameters.Length);
        return work with { Parameters = [.. work.Parameters, .. added.Select(choice => (choice.IsEstimated ? choice : choice with { Value = HeldValue(choice) }).Bounded())] };

        double HeldValue(ParameterChoice choice) => work.Parameters.First(other => Own(other.Name) == Own(choice.Name)).Value;
    }

    public Work WithModel(Work work, string model)
    {
        var guesses = new ChannelGuesses(ProblemOf(model));
        Work changed = With(work, model, Array.ConvertAll(PathsOf(work), path => guesses.Like(path, problems[work.Model].Responses)));
        return changed with { Parameters = [.. changed.Parameters.Select(choice => choice.Bounded())] };
    }

    public ChannelFit Restore(FoundChannels found, CancellationToken cancellation) =>
        found.On(problems[found.Model] with { Controls = ChannelFits.Read(found.Controls, Input), Cancellation = cancellation });

    public Preview Show(Work work) => Show(work.Model, PathsOf(work));

    public Preview Show(string model, double[][] paths)
    {
        ChannelProblem problem = ProblemOf(model);
        double[][] curves = CurvesOf(problem, paths);
        double[] total = new double[times.Length];
        Array.ForEach(curves, curve => System.Numerics.Tensors.TensorPrimitives.Add(total, curve, total));
        IEnumerable<Trace> channels = curves.Select((curve, k) => new Trace($"channel {k + 1}", times, curve, Stroke.Dashed) { Colour = k + 1 });
        Chart chart = File.Chart(paths.Length == 0 ? [] : [new("total", times, total), .. paths.Length > 1 ? channels : []]);
        double[] misses = [.. rowsOfReadings.Select((row, reading) => total[row] - File.Curve.Values[reading])];
        var residuals = new Chart(chart.XLabel, $"residual ({File.ValueUnit ?? "-"})", [Trace.Across("", 0), Trace.Measured(File.Curve.Times, misses) with { Name = "" }]);
        return new([chart], [residuals], problem.Target.Residuals(reading => total[rowsOfReadings[reading]]).Sum(residual => residual * residual));
    }

    private static Work Numbered(Work work, IEnumerable<IEnumerable<ParameterChoice>> channels) =>
        work with { Parameters = channels.SelectMany((channel, k) => channel.Select(choice => choice with { Name = $"paths[{k}].{Own(choice.Name)}" })).ToImmutableArray() };

    private double[][] CurvesOf(ChannelProblem problem, double[][] paths)
    {
        Dictionary<string, double[]> earlier = drawn;
        string[] keys = Array.ConvertAll(paths, path => $"{problem.Kind.Name} {string.Join(' ', path)}");
        double[][] curves = [.. paths.Zip(keys, (path, key) => earlier.GetValueOrDefault(key) ?? problem.Responses.Of(path, times))];
        drawn = keys.Zip(curves).DistinctBy(entry => entry.First).ToDictionary();
        return curves;
    }
}
