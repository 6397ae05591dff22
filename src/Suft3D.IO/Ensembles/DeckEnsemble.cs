using System.Security.Cryptography;
using System.Text;
using Suft3D.IO.Decks;
using Suft3D.IO.Decks.Keys;
using Suft3D.IO.Decks.Syntax;
using Suft3D.IO.Results;
using Suft3D.Numerics;
using Suft3D.Simulations;
using Suft3D.Workers;

namespace Suft3D.IO.Ensembles;

/// <summary>A deck's ensemble. A member is a variant of the deck with its own seed and draws, so every check of a deck holds for it.</summary>
internal sealed class DeckEnsemble
{
    private readonly DeckSource source;
    private readonly CancellationToken cancellation;

    public DeckEnsemble(string path, string[] settings, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        source = DeckSource.Load(path, settings);
        Deck = DeckReader.Read(source);
        if (Deck.Seed is null)
        {
            throw new InputException(
                new(path),
                "nothing in it is random; give it a 'heterogeneity', random weather, 'particles', or values to draw under ensemble.parameters"
            );
        }

        foreach (Uncertain parameter in Deck.Ensemble.Parameters)
        {
            foreach (DeckNode choice in parameter.Choices)
            {
                DeckReader.ReadTrial(source.With((parameter.Path, choice)));
            }
        }
    }

    public Deck Deck { get; }

    /// <summary>Members count from 1. Each one's values follow from its number alone, so an ensemble can be made larger later.</summary>
    public (string Path, DeckNode Value)[] Changes(int member)
    {
        var random = new RandomStream((ulong)Deck.Seed!.Value);
        long seed = ((long)random.Branch("members").Below(int.MaxValue) + member) % int.MaxValue;
        return
        [
            (DeckReader.SeedKey, new DeckScalar(new(source.File), $"{seed}")),
            .. Deck.Ensemble.Parameters.Select(parameter => (parameter.Path, parameter.Draw(random.Branch(member).Branch(parameter.Path).Uniform()))),
        ];
    }

    /// <summary>A hash of all that a member's results depend on.</summary>
    public string Fingerprint(int member) =>
        Convert.ToHexStringLower(
            SHA256.HashData(
                Encoding.UTF8.GetBytes(
                    string.Join('\n', Changes(member).Select(change => change.Path + change.Value.Canonical).Prepend(Deck.Fingerprint))
                )
            )
        );

    /// <summary>Runs the member whose number is given.</summary>
    public Dictionary<string, double[]> Run(double[] member)
    {
        try
        {
            Deck deck = DeckReader.ReadTrial(source.With(Changes((int)member[0])));
            var record = new MemberRecord(deck.Model is GroundModel ground && GroundFields.HasDepthToWater(ground));
            if (!deck.Model.Columns.SequenceEqual(Deck.Model.Columns) || !deck.Model.SeriesTimes.SequenceEqual(Deck.Model.SeriesTimes))
            {
                return JobFailure.Of("its draws change the rows or columns of the series, so it cannot be compared with the others");
            }

            // Fields on another mesh, or at other times, cannot be averaged with the rest.
            bool isAlike =
                deck.Model.FieldTimes.SequenceEqual(Deck.Model.FieldTimes)
                && deck.Model.Geometry?.Mesh.Nodes.AsSpan().SequenceEqual(Deck.Model.Geometry?.Mesh.Nodes) == true;
            RunResult result = Simulation.Run(isAlike ? deck.Model : deck.Model with { FieldTimes = [] }, record, cancellation: cancellation);
            cancellation.ThrowIfCancellationRequested();
            return result.Failure is { } failure
                ? JobFailure.Of($"at time {deck.Units.Show(result.Time, Dimension.Time)}, in '{failure.Material}': {failure.Cause}")
                : record.Close(result, RunWarnings.Of(deck, result, []), Deck.Model.Geometry?.Mesh.CellCount == deck.Model.Geometry?.Mesh.CellCount);
        }
        catch (Exception error) when (error is InputException or ModelException)
        {
            return JobFailure.Of(error.Message);
        }
    }
}
