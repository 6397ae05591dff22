using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using Suft3D.IO.Decks;
using Suft3D.IO.Units;
using Suft3D.Simulations;

namespace Suft3D.IO.Results;

/// <summary>Writes <c>summary.json</c>, in the deck's units.</summary>
internal static class Summary
{
    public const string Name = "summary.json";

    public static string Version { get; } =
        typeof(Summary).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];

    /// <summary>Whether a summary tells of a finished run of the deck with this fingerprint.</summary>
    public static bool SaysFinished(string path, string fingerprint)
    {
        try
        {
            using var summary = JsonDocument.Parse(File.ReadAllBytes(path));
            return summary.RootElement.GetProperty("status").ValueEquals("finished")
                && summary.RootElement.GetProperty("fingerprint").ValueEquals(fingerprint)
                && summary.RootElement.TryGetProperty("steps", out _);
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return false;
        }
    }

    /// <summary>What every summary has, round the figures of a run or of an ensemble.</summary>
    public static JsonObject Of(Deck deck, RunStatus status, IEnumerable<string> notices, TimeSpan wallTime, JsonObject figures)
    {
        JsonObject json = new()
        {
            ["status"] = status.ToString().ToLowerInvariant(),
            ["title"] = deck.Title,
            ["note"] = deck.Note,
            ["version"] = Version,
            ["format"] = 1,
            ["units"] = new JsonObject
            {
                ["length"] = deck.Units.Length,
                ["time"] = deck.Units.Time,
                ["mass"] = deck.Units.Mass,
            },
            ["wall_seconds"] = Math.Round(wallTime.TotalSeconds, 3),
        };
        foreach ((string name, JsonNode? figure) in figures)
        {
            json[name] = figure?.DeepClone();
        }

        json["notices"] = Json.List(notices, notice => notice);
        json["inputs"] = Json.Map(deck.Inputs, input => input.Key, input => input.Value);
        json["fingerprint"] = deck.Fingerprint;
        return json;
    }

    public static JsonObject Figures(RunResult result, IEnumerable<Comparison> comparisons, UnitSystem units)
    {
        SolverCounts counts = result.Counts;
        JsonObject json = new()
        {
            ["time"] = Number(result.Time, Dimension.Time),
            ["nodes"] = result.Nodes,
            ["ranks"] = Math.Max(result.Loads.Count, 1),
            ["negative_couplings"] = result.NegativeCouplings,
            ["steps"] = Math.Max(counts.FlowSteps, counts.TransportSteps),
            ["flow_steps"] = counts.FlowSteps,
            ["transport_steps"] = counts.TransportSteps,
            ["nonlinear_iterations"] = counts.NonlinearIterations,
            ["linear_iterations"] = counts.FlowLinearIterations + counts.TransportLinearIterations,
            ["water_balance_error"] = Json.Number(result.WaterBalanceError),
            ["solutes"] = Json.Map(
                result.Solutes,
                solute => solute.Name,
                solute => new JsonObject
                {
                    ["balance_error"] = Json.Number(solute.BalanceError),
                    ["min"] = Number(solute.Lowest, Dimension.Concentration),
                    ["max"] = Number(solute.Highest, Dimension.Concentration),
                    ["numerical_share"] = Json.Number(solute.NumericalShare),
                }
            ),
            ["observed"] = Observed(comparisons, units),
        };
        if (result.Particles is { } particles)
        {
            json["particles"] = particles.Born;
            json["travel_times"] = Json.Map(
                particles.TravelTimes,
                times => $"{times.Outlet}.{times.Solute}",
                times => new JsonObject
                {
                    ["mass"] = Number(times.Mass, Dimension.Mass),
                    ["mean"] = Number(times.Mean, Dimension.Time),
                    ["p05"] = Number(times.Quantile(0.05), Dimension.Time),
                    ["p50"] = Number(times.Quantile(0.5), Dimension.Time),
                    ["p95"] = Number(times.Quantile(0.95), Dimension.Time),
                }
            );
        }

        if (result.Zones.Count > 0)
        {
            json["capture"] = Json.Map(result.Zones, found => found.Zone.Name, found =>
            {
                JsonObject zone = Gis.RunMaps.Describe(found.Outline, units.Size(Dimension.Length));
                zone["sources"] = Json.Map(found.Sources, source => source.Name, source => Json.Number(source.Share));
                return zone;
            });
        }

        if (result.Failure is { } failure)
        {
            json["failure"] = new JsonObject
            {
                ["cause"] = failure.Cause,
                ["place"] = Json.Map("xyz".Index(), axis => $"{axis.Item}", axis => Number(failure.Place[axis.Index], Dimension.Length)),
                ["material"] = failure.Material,
                ["advice"] = failure.Advice,
            };
        }

        return json;

        JsonNode? Number(double value, Dimension dimension) => Json.Number(value / units.Size(dimension));
    }

    /// <summary>By rank, with the peak of its memory in bytes.</summary>
    public static JsonArray Loads(IEnumerable<RankLoad> loads, long[] peaks) =>
        Json.List(loads.Index(), load => new JsonObject
        {
            ["nodes"] = load.Item.Nodes,
            ["ghosts"] = load.Item.Ghosts,
            ["neighbours"] = load.Item.Neighbours,
            ["exchanges"] = load.Item.Exchanges,
            ["sums"] = load.Item.Sums,
            ["peak_bytes"] = peaks[load.Index],
        });

    public static JsonObject Observed(IEnumerable<Comparison> comparisons, UnitSystem units) =>
        Json.Map(
            comparisons.GroupBy(row => row.Column),
            column => column.Key,
            column =>
                Json.Map(
                    column,
                    row => row.Feature,
                    row => new JsonObject
                    {
                        ["observed"] = Json.Number(row.Observed / units.Size(row.Dimension)),
                        ["simulated"] = Json.Number(row.Simulated / units.Size(row.Dimension)),
                    }
                )
        );
}
