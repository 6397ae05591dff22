using System.Security.Cryptography;
using System.Text;
using Suft3D.Calibration;
using Suft3D.Ensembles;
using Suft3D.IO.Decks;
using Suft3D.IO.Decks.Keys;
using Suft3D.IO.Decks.Syntax;
using Suft3D.IO.Results;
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
                "nothing in it is random; give it a 'heterogeneity', random weather, 'particles', values to draw under ensemble.parameters, or an ensemble.posterior"
            );
        }

        Conditioning = Deck.Ensemble.Posterior is var (folder, where) ? new(Deck, folder, where, source.Files.Fork()) : null;
        foreach (Uncertain parameter in Deck.Ensemble.Parameters)
        {
            foreach (DeckNode choice in parameter.Choices)
            {
                DeckReader.ReadTrial(source.With((parameter.Path, choice)));
            }
        }
    }

    public Deck Deck { get; }

    /// <summary>Set if its members are conditioned on a calibration.</summary>
    public PosteriorDraws? Conditioning { get; }

    /// <summary>As the deck asks.</summary>
    public int MemberCount => Deck.Ensemble.Members ?? Math.Min(EnsemblePlan.DefaultMembers, Conditioning?.Posterior.Count ?? int.MaxValue);

    /// <summary>The values that follow the seed in <see cref="Changes"/>. A choice has no dimension.</summary>
    public IEnumerable<(string Path, Dimension? Dimension)> Drawn =>
        Deck.Ensemble.Parameters.Select(parameter => (parameter.Path, parameter.Dimension))
            .Concat(Conditioning?.Values.Select(marginal => (marginal.Name, (Dimension?)marginal.Dimension)) ?? []);

    public (string Path, DeckNode Value)[] Changes(int member)
    {
        int seed = Deck.Seed!.Value;
        return
        [
            (DeckReader.SeedKey, new DeckScalar(new(source.File), $"{Members.SeedOf(member, seed)}")),
            .. Deck.Ensemble.Parameters.Select(parameter => (parameter.Path, parameter.Draw(Members.QuantileOf(member, seed, parameter.Path)))),
            .. Conditioning?.Changes(member) ?? [],
        ];
    }

    /// <summary>A hash of all that a member's results depend on.</summary>
    public string Fingerprint(int member) =>
        Convert.ToHexStringLower(
            SHA256.HashData(
                Encoding.UTF8.GetBytes(
                    string.Join('\n', Changes(member).Select(change => change.Path + change.Value.Canonical).Prepend(Deck.Fingerprint + Conditioning?.Hash))
                )
            )
        );

    /// <summary>Runs the member whose number is given.</summary>
    public Dictionary<string, double[]> Run(double[] member)
    {
        try
        {
            Deck deck = DeckReader.ReadTrial(source.With(Changes((int)member[0])));
            return Members.Run(
                FieldSample.Lay(deck.Model, Conditioning?.FieldsOf((int)member[0]) ?? []),
                Deck.Model,
                finished => RunWarnings.Of(deck, finished, []),
                failed => $"at time {deck.Units.Show(failed.Time, Dimension.Time)}, in '{failed.Failure!.Material}': {failed.Failure.Cause}",
                cancellation
            );
        }
        catch (Exception error) when (error is InputException or ModelException)
        {
            return JobFailure.Of(error.Message);
        }
    }
}
