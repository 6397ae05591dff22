using System.CommandLine;
using Suft3D.IO.Curves;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Results;
using Suft3D.Tracers;
using Suft3D.Tracers.Cleaning;

namespace Suft3D.Cli;

internal sealed class AnalyzeCommand : Command
{
    private readonly CurveOptions curve;
    private readonly DischargeOptions flow;
    private readonly FolderOptions results;
    private readonly QuantityOption mass = new(
        "--mass",
        new Quantity("mass", Dimension.Mass).Above(0),
        "What was injected: for the recovery, or with no discharge to gauge it by dilution."
    );
    private readonly QuantityOption distance = new("--distance", Quantity.Length.Above(0), "From the injection, for velocities, the dispersivity and the conduit's size.");
    private readonly Option<bool> json = new("--json") { Description = "Prints JSON, and writes no files unless -o is given." };

    public AnalyzeCommand(TextWriter output, TextWriter messages)
        : base(
            "analyze",
            "Finds a measured curve's arrival, peaks, recovery and moments. Example: suft3d analyze spring.csv --flow 40L/s --mass 200g --distance 770m"
        )
    {
        curve = new(this);
        flow = new(this, "A constant discharge where the curve was measured.");
        Array.ForEach<Option>([mass, distance, json], Add);
        results = new(this);
        SetAction(parsed => Run(parsed, output, messages));
    }

    private void Run(ParseResult parsed, TextWriter output, TextWriter messages)
    {
        DischargeChoices discharge = flow.Read(parsed);
        CurveFile file = curve.Read(parsed, messages, choices => choices with { Background = BackgroundMethod.Constant, OtherColumns = discharge.ColumnsInCurveFile });
        TracerTestFigures test = file.Figures(discharge.Read(file, messages.WriteLine), mass.Read(parsed), distance.Read(parsed));
        var files = new AnalysisFiles(file, test);
        string[] notices = test.GaugedDischarge is null ? [] : ["the discharge is gauged by dilution, which takes all the tracer to pass, fully mixed"];
        output.WriteLine(parsed.GetValue(json) ? files.Describe().ToJsonString(Json.Options) : files.Text);
        Array.ForEach(notices, notice => messages.WriteLine($"notice: {notice}"));
        Array.ForEach(files.Warnings, warning => messages.WriteLine($"warning: {warning}"));
        if (!parsed.GetValue(json) || results.IsGiven(parsed))
        {
            using ResultFolder folder = results.Open(parsed, curve.Path(parsed), AnalysisFiles.IsResultName);
            string page = files.Write(folder, $"Analysis of {Path.GetFileName(curve.Path(parsed))}", [$"The curve was read as {file.Understood}", .. notices], CurveOptions.Words(parsed));
            messages.WriteLine($"The report is {page}.");
        }
    }
}
