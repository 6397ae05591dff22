using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Suft3D.Numerics;

namespace Suft3D.Calibration;

/// <summary>What a smoother estimates, and its first members. A member's scores are those of the free parameters, and then those of each field.</summary>
/// <param name="Parameters">Each free one has a prior.</param>
/// <param name="Fields">The fields.</param>
/// <param name="Seed">Of the draws.</param>
internal sealed record PriorEnsemble(IReadOnlyList<Parameter> Parameters, IReadOnlyList<EstimatedField> Fields, int Seed)
{
    public Parameter[] Free { get; } = [.. Parameters.Where(parameter => parameter.IsFree)];

    public SmootherMember[] Draw(int count)
    {
        Matrix<double>? values = Free.Length > 0 ? ValueScores(count) : null;
        return [.. Enumerable.Range(0, count).Select(member => new SmootherMember([.. values?.Column(member).ToArray() ?? [], .. FieldScores(member)]))];

        IEnumerable<double> FieldScores(int member) => Fields.SelectMany(field => field.Draw(SeedOf(member, field)));
    }

    /// <summary>Of every parameter, fixed and tied ones too.</summary>
    public double[] ValuesOf(double[] scores) => Parameter.AllValues(Parameters, Free.Select((parameter, k) => parameter.Prior!.AtScore(scores[k])));

    public FieldSample[] FieldsOf(int member, double[] scores)
    {
        List<FieldSample> samples = [];
        int first = Free.Length;
        foreach (EstimatedField field in Fields)
        {
            int count = field.Places.Points.Length;
            samples.Add(new(field.Prior.Name, SeedOf(member, field), new(field.Places, scores[first..(first + count)])));
            first += count;
        }

        return [.. samples];
    }

    private int SeedOf(int member, EstimatedField field) => new RandomStream((ulong)Seed).Branch(field.Prior.Name).Branch(member).Below(int.MaxValue);

    /// <summary>Where the members are enough, their scores get the prior's mean and covariance exactly. Chance then links no parameter to another.</summary>
    private Matrix<double> ValueScores(int count)
    {
        Matrix<double> scores = Matrix<double>.Build.Dense(Free.Length, count, (row, member) =>
            Normal.InvCDF(0, 1, new RandomStream((ulong)Seed).Branch(Free[row].Name).Branch(member).Uniform())
        );
        if (count < 2 * (Free.Length + 1))
        {
            return scores;
        }

        Matrix<double> anomalies = KalmanUpdate.Anomalies(scores);
        return anomalies.TransposeAndMultiply(anomalies).Cholesky().Factor.Solve(Math.Sqrt(count - 1) * anomalies);
    }
}
