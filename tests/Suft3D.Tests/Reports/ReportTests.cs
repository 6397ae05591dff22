using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Suft3D.Tests.Reports;

public sealed class ReportTests : IDisposable
{
    /// <summary>The head falls evenly from 12 to 10 along x, and the pressure head is zero where z equals it.</summary>
    private const string Deck = """
        version: 1
        title: "</title><script>document.title='run'</script> & <img src=x onerror=alert(1)>"
        units: {time: d}
        mesh: {box: {x: {from: 0, to: 100, cells: 20}, y: [0, 5, 10], z: {from: 0, to: 20, cells: 4}}}
        materials:
          chalk:
            conductivity: 10
            retention: {model: saturated, theta_s: 0.3}
            dispersivity: {longitudinal: 5, transverse: 1}
            partition: {model: constant, mobile: 0.05, immobile: 0.2, exchange: 0.001}
        flow: {mode: steady, boundaries: {west: {where: xmin, head: 12}, east: {where: xmax, head: 10}}}
        wells: {"'\"</svg>${x}": {at: [80, 5], screen: [0, 5], rate: 0}}
        solutes: {"<b>dye": {releases: [{at: [20, 5, 5], mass: 1}]}}
        time: {end: 40}
        output: {fields: {at: [5, 40]}}
        observed: {"east.<b>dye": {peak_time: 20}}
        """;

    /// <summary>Points at the middle of a figure's width and a quarter of its height, and says what the page then shows.</summary>
    private const string Probe = """
        const at = (label) => {
          const svg = [...document.querySelectorAll("svg")].find((figure) => figure.dataset.plot.includes(label));
          const [left, top, width, height] = JSON.parse(svg.dataset.plot).box;
          const place = new DOMPoint(left + 0.5 * width, top + 0.25 * height).matrixTransform(svg.getScreenCTM());
          svg.dispatchEvent(new PointerEvent("pointermove", { bubbles: true, clientX: place.x, clientY: place.y }));
          return document.getElementById("tip").textContent;
        };
        const seen = { title: document.title, foreign: document.querySelectorAll("img, svg b, .legend b").length, fetched: performance.getEntriesByType("resource").length };
        document.body.textContent = btoa(encodeURIComponent(JSON.stringify({ ...seen, curve: at('"simulated"'), section: at('"label":"head (m)","from"') })));
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void InABrowserTextStaysTextAndThePointerReadsValues()
    {
        string chromium = Optional.Program("Chromium", "chromium", "chromium-browser", "google-chrome"),
            page = Report("run", Deck);
        string hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(Probe)));
        string probed = scratch.Write(
            "probed.html",
            page.Replace("script-src ", $"script-src 'sha256-{hash}' ").Replace("</body>", $"<script>{Probe}</script></body>")
        );
        string dom = Terminal.Call(
            chromium,
            [
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                $"--user-data-dir={scratch.PathOf("profile")}",
                "--window-size=1200,900",
                .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                "--dump-dom",
                new Uri(probed).AbsoluteUri,
            ]
        );
        JsonNode seen = JsonNode.Parse(
            Uri.UnescapeDataString(Encoding.UTF8.GetString(Convert.FromBase64String(Regex.Match(dom, @"<body>([A-Za-z0-9+/=]+)").Groups[1].Value)))
        )!;
        Assert.Equal((Trial.Read(Deck).Title, 0, 0), ((string)seen["title"]!, (int)seen["foreign"]!, (int)seen["fetched"]!));

        double[] curve = Numbers((string)seen["curve"]!),
            section = Numbers((string)seen["section"]!);
        Dictionary<string, double[]> series = ExpectedValues.ReadColumns(scratch.PathOf("out/series.csv"));
        Expect.Near(series["east.<b>dye"][Array.IndexOf(series["time"], curve[0])], curve[1], 1e-5);
        Expect.SameCurve([11, 50, 15], section, 0.005);

        static double[] Numbers(string tip) =>
            [.. Regex.Matches(tip, @"[:≈] (\S+)$", RegexOptions.Multiline).Select(match => double.Parse(match.Groups[1].Value))];
    }

    [Fact]
    public void ARunsPageHasEveryPart() =>
        Assert.All(
            (string[])
                [
                    "Against the observations",
                    "observed peak time",
                    "water table",
                    "dye.immobile (kg/m3)",
                    "<h2>Profiles",
                    "<h2>Budgets",
                    "<h2>The solver",
                ],
            part => Assert.Contains(part, Report("run", Deck))
        );

    /// <summary>Cells of 5 m add nothing to a dispersivity of 5 m, and much to one of 5 cm.</summary>
    [Fact]
    public void NumericalDispersionIsCalledOutOnlyWhereItMatters()
    {
        Assert.DoesNotContain("numerical dispersion", Report("run", Deck));
        Assert.Contains(
            "the numerical dispersion of &lt;b&gt;dye is",
            Report("run", Deck.Replace("longitudinal: 5, transverse: 1", "longitudinal: 0.05"))
        );
    }

    [Fact]
    public void AFailedRunsPageSaysWhy()
    {
        Outcome outcome = Terminal.Suft3D(
            "run",
            scratch.Write("deck.yaml", Deck),
            "--set",
            "flow.boundaries={west: {where: xmin, flux: 1}}",
            "--set",
            "observed=null",
            "-o",
            scratch.PathOf("out")
        );
        Assert.Equal(1, outcome.Code);
        Assert.Contains("What to try: Water is forced in", File.ReadAllText(scratch.PathOf("out/report.html")));
    }

    [Fact]
    public void AnEnsembleAndACalibrationHaveTheirPages()
    {
        Assert.Contains(
            "25 to 75 %",
            Report("ensemble", Deck + "\nensemble: {members: 3, parameters: {materials.chalk.conductivity: {model: uniform, min: 5, max: 20}}}")
        );
        Assert.Matches(
            "materials.chalk.conductivity(.|\n)*<h2>The search",
            Report("calibrate", Deck + "\ncalibration: {parameters: {materials.chalk.conductivity: {}}}")
        );
    }

    [Theory]
    [InlineData("title=3D", false, "plume", "slice", "water table", "'\"</svg>${x} screen")]
    [InlineData("mesh.box.y=null", true, "water table")]
    public void ParaViewOpensTheResults(string setting, bool asBareText, params string[] shown)
    {
        Terminal.Succeed("run", scratch.Write("deck.yaml", Deck), "--set", setting, "-o", scratch.PathOf("out"));
        string script = asBareText ? scratch.Write("window.py", "import sys; exec(open(sys.argv[2]).read())") : scratch.PathOf("out/view.py");
        Assert.Superset(shown.ToHashSet(), ParaView.Shown(ParaView.Run(script, scratch.PathOf("view.png"), scratch.PathOf("out/view.py"))));

        using var picture = SkiaSharp.SKBitmap.Decode(File.ReadAllBytes(scratch.PathOf("view.png")));
        Assert.InRange(picture.Pixels.Count(pixel => pixel.Red > pixel.Blue + 60), 5000, int.MaxValue);
        Assert.InRange(picture.Pixels.Count(pixel => pixel.Blue > pixel.Red + 25), 500, int.MaxValue);
    }

    private string Report(string command, string deck)
    {
        Terminal.Succeed(command, scratch.Write("deck.yaml", deck), "-o", scratch.PathOf("out"));
        return File.ReadAllText(scratch.PathOf("out/report.html"));
    }
}
