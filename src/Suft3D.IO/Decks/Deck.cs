using Suft3D.IO.Units;
using Suft3D.Simulations;

namespace Suft3D.IO.Decks;

/// <summary>A deck that has been read and checked.</summary>
/// <param name="Title">The user's own words.</param>
/// <param name="Units">The units of its results.</param>
/// <param name="Start">The date of time 0, if it has one.</param>
/// <param name="Model">What to run.</param>
/// <param name="Observations">What was measured.</param>
/// <param name="Fingerprint">A hash of all that a checkpoint depends on.</param>
internal sealed record Deck(string Title, UnitSystem Units, DateTime? Start, Model Model, IReadOnlyList<Observation> Observations, string Fingerprint)
{
    /// <summary>The user's own words on what the results mean.</summary>
    public string Note { get; init; } = "";

    /// <summary>SHA-256 of each file that was read, by path.</summary>
    public required IReadOnlyDictionary<string, string> Inputs { get; init; }

    /// <summary>As written. They are no part of the fingerprint, so that a run can be resumed with others.</summary>
    public required string SolverSettings { get; init; }

    public Keys.CalibrationPlan? Calibration { get; init; }

    public Keys.EnsemblePlan Ensemble { get; init; } = Keys.EnsemblePlan.Default;

    /// <summary>Set if its results are mapped.</summary>
    public Gis.MapSettings? Map { get; init; }

    public Vtk.PrismForm Prisms { get; init; }

    /// <summary>Its seed, if anything follows it.</summary>
    public int? Seed { get; init; }

    /// <summary>The observed curves that were cleaned, by column.</summary>
    public IReadOnlyList<(string Column, Curves.Readings Readings)> Cleanings { get; init; } = [];

    public required IReadOnlyList<string> Notices { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    /// <inheritdoc cref="Schema.DeckContext.VariableUses"/>
    public IReadOnlyList<(string Variable, string Path)> VariableUses { get; init; } = [];

    /// <summary>Each quantity as it was understood, in SI.</summary>
    public required IReadOnlyList<(string Path, double Value, Dimension Dimension)> Quantities { get; init; }
}
