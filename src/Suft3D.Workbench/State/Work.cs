using System.Collections.Immutable;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using Suft3D.IO.Tables;
using Suft3D.Tracers.Channels;

namespace Suft3D.Workbench.State;

/// <summary>All that a user has done to one file. It never changes, so to undo is to go back to an earlier one.</summary>
/// <param name="Source">A table or a deck, by its path from the workbench's folder.</param>
/// <param name="SourceHash">That of the file to which the edits were made.</param>
/// <param name="IsDeck">Otherwise channels are fitted to the table's curve.</param>
internal sealed record Work(string Source, string SourceHash, bool IsDeck)
{
    public const int CurrentFormat = 1;

    public static JsonSerializerOptions Json { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        IgnoreReadOnlyProperties = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter() },
    };

    public int Format { get; init; } = CurrentFormat;

    /// <summary>What was typed in each <see cref="Setting"/> that is not blank, by its name.</summary>
    public ImmutableSortedDictionary<string, string> Settings { get; init; } = ImmutableSortedDictionary<string, string>.Empty;

    public ImmutableArray<CellEdit> Cells { get; init; } = [];

    /// <summary>By the table's row.</summary>
    public ImmutableSortedDictionary<int, double> Weights { get; init; } = ImmutableSortedDictionary<int, double>.Empty;

    public string Model { get; init; } = ChannelKind.All[0].Name;

    /// <summary>Those of the deck's calibration, or those of each channel in turn.</summary>
    public ImmutableArray<ParameterChoice> Parameters { get; init; } = [];

    public BlindSearch? Search { get; init; }

    public FoundFit? Fit { get; init; }

    public UncertaintyAnalysis? Uncertainty { get; init; }

    /// <summary>The deck that it was last saved as, which it may replace unasked.</summary>
    public string? SavedAs { get; init; }

    public ChannelKind Kind => ChannelKind.All.First(kind => kind.Name == Model);

    /// <summary>A hash of all that makes the curve. A result that was found for another is out of date.</summary>
    public string CurveBasis => HashOf(SourceHash, SettingsOf(Stage.Curve), Cells, Weights);

    /// <summary>The same with the parameters, and with how they are fitted.</summary>
    public string FitBasis => HashOf(CurveBasis, SettingsOf(Stage.Fit), Model, Parameters);

    public bool IsFitted => Fit?.Basis == FitBasis;

    public string? this[Setting setting] => Settings.GetValueOrDefault(setting.Name);

    public static string HashOf(byte[] content) => Convert.ToHexStringLower(SHA256.HashData(content));

    public Work With(Setting setting, string? text) => this with { Settings = string.IsNullOrWhiteSpace(text) ? Settings.Remove(setting.Name) : Settings.SetItem(setting.Name, text.Trim()) };

    /// <summary>Another tab may have taken the parameter away, and nothing then changes.</summary>
    public Work With(string parameter, Func<ParameterChoice, ParameterChoice> change) =>
        this with { Parameters = [.. Parameters.Select(choice => choice.Name == parameter ? change(choice) : choice)] };

    public Work WithValues(IEnumerable<double> values) => this with { Parameters = [.. Parameters.Zip(values, (choice, value) => choice with { Value = value })] };

    private static string HashOf(params object[] parts) => HashOf(JsonSerializer.SerializeToUtf8Bytes(parts, Json));

    private string[] SettingsOf(Stage stage) => [.. from setting in Setting.All where setting.Stage == stage && this[setting] is not null select $"{setting.Name}={this[setting]}"];
}
