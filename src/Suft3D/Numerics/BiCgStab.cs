using System.Numerics;

namespace Suft3D.Numerics;

/// <summary>Van der Vorst's BiCGStab on the system that incomplete LU splits. Each pass does all that it can to a block while that is in the cache.</summary>
internal sealed class BiCgStab(SlicedLu factors, WorkTeam team)
{
    /// <summary>By position.</summary>
    private double[] solution = [];
    private double[] residual = [];
    private double[] shadow = [];
    private double[] direction = [];
    private double[] image = [];
    private double[] corrected = [];
    private double[] correctedImage = [];

    private SlicedLayout Layout => factors.Layout;

    /// <summary>
    /// Adds to <paramref name="x"/> until its residual has fallen as far as would bring the norm of <paramref name="r"/> to the target.
    /// If it fails, r is the residual left. Both are indexed by row.
    /// </summary>
    public bool Improve(double[] x, double[] r, double target, int mostIterations, ref long iterations)
    {
        solution = factors.Reserve(solution);
        residual = factors.Reserve(residual);
        shadow = factors.Reserve(shadow);
        direction = factors.Reserve(direction);
        image = factors.Reserve(image);
        corrected = factors.Reserve(corrected);
        correctedImage = factors.Reserve(correctedImage);
        (double rho, double unsplit) = team.Sum(Layout.Blocks, (Self: this, r), static (s, batch) => s.Self.Start(s.Self.Layout[batch.Index], s.r));
        bool isSolved = Iterate(rho, target * target * rho / unsplit, mostIterations, ref iterations);
        team.For(Layout.Blocks, (Self: this, x, Left: isSolved ? null : r), static (s, batch) => s.Self.Finish(s.Self.Layout[batch.Index], s.x, s.Left));
        return isSolved;
    }

    /// <summary>a·b and a·a.</summary>
    private static SumPair Project(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Batch positions)
    {
        Vector<double> along = default;
        Vector<double> square = default;
        for (int at = positions.From; at < positions.To; at += Lanes.Count)
        {
            along += Lanes.Load(a, at) * Lanes.Load(b, at);
            square += Lanes.Load(a, at) * Lanes.Load(a, at);
        }

        return new(Vector.Sum(along), Vector.Sum(square));
    }

    private bool Iterate(double rho, double targetSquare, int mostIterations, ref long iterations)
    {
        for (int iteration = 0; iteration < mostIterations; iteration++)
        {
            iterations++;
            double alpha = rho / Pass(0, 0, static (s, batch) => s.Self.ProjectDirection(s.Self.Layout[batch.Index])).First;
            if (!double.IsFinite(alpha))
            {
                return false;
            }

            if (Pass(alpha, 0, static (s, batch) => s.Self.Step(s.Self.Layout[batch.Index], s.First, s.Self.image)).Second <= targetSquare)
            {
                return true;
            }

            Pass(0, 0, static (s, batch) => s.Self.SweepResidual(s.Self.Layout[batch.Index]));
            (double along, double square) = Pass(0, 0, static (s, batch) => s.Self.ProjectResidual(s.Self.Layout[batch.Index]));
            double omega = along / square;
            if (!double.IsFinite(omega))
            {
                return false;
            }

            (double nextRho, double left) = Pass(omega, 0, static (s, batch) => s.Self.Step(s.Self.Layout[batch.Index], s.First, s.Self.correctedImage));
            if (left <= targetSquare)
            {
                return true;
            }

            Pass(nextRho / rho * (alpha / omega), omega, static (s, batch) => s.Self.Turn(s.Self.Layout[batch.Index], s.First, s.Second));
            rho = nextRho;
        }

        return false;
    }

    private SumPair Pass(double first, double second, Func<(BiCgStab Self, double First, double Second), Batch, SumPair> kernel) =>
        team.Sum(Layout.Blocks, (this, first, second), kernel);

    /// <summary>Returns the squared norms of the split residual and of the given one.</summary>
    private SumPair Start(SlicedBlock block, double[] byRow)
    {
        Batch positions = block.Positions;
        ReadOnlySpan<int> rows = positions.Of(Layout.RowAt);
        Span<double> own = positions.Of(residual);
        for (int place = 0; place < rows.Length; place++)
        {
            own[place] = rows[place] == SlicedLayout.Padding ? 0 : byRow[rows[place]];
        }

        double unsplit = Project(residual, residual, positions).First;
        factors.Split(block, residual);
        own.CopyTo(positions.Of(shadow));
        own.CopyTo(positions.Of(direction));
        positions.Of(solution).Clear();
        factors.SweepUp(block, direction, corrected);
        return new(Project(residual, residual, positions).First, unsplit);
    }

    private void Finish(SlicedBlock block, double[] x, double[]? left)
    {
        if (left is not null)
        {
            factors.Join(block, residual);
        }

        int[] rowAt = Layout.RowAt;
        int end = block.Positions.To;
        for (int position = block.First; position < end; position++)
        {
            if (rowAt[position] is not SlicedLayout.Padding and int row)
            {
                x[row] += solution[position];
                left?[row] = residual[position];
            }
        }
    }

    private SumPair SweepResidual(SlicedBlock block)
    {
        factors.SweepUp(block, residual, corrected);
        return default;
    }

    private SumPair ProjectDirection(SlicedBlock block)
    {
        factors.SweepDown(block, direction, corrected, image);
        return Project(image, shadow, block.Positions);
    }

    private SumPair ProjectResidual(SlicedBlock block)
    {
        factors.SweepDown(block, residual, corrected, correctedImage);
        return Project(correctedImage, residual, block.Positions);
    }

    /// <summary>Moves along the last sweep, whose image is <paramref name="change"/>. Returns the new residual times the shadow, and times itself.</summary>
    private SumPair Step(SlicedBlock block, double length, ReadOnlySpan<double> change)
    {
        Span<double> x = solution;
        Span<double> r = residual;
        ReadOnlySpan<double> t = corrected;
        ReadOnlySpan<double> first = shadow;
        Vector<double> along = default;
        Vector<double> square = default;
        int end = block.Positions.To;
        for (int at = block.First; at < end; at += Lanes.Count)
        {
            Vector<double> left = Lanes.Load(r, at) - (length * Lanes.Load(change, at));
            Lanes.Store(Lanes.Load(x, at) + (length * Lanes.Load(t, at)), x, at);
            Lanes.Store(left, r, at);
            along += left * Lanes.Load(first, at);
            square += left * left;
        }

        return new(Vector.Sum(along), Vector.Sum(square));
    }

    private SumPair Turn(SlicedBlock block, double beta, double omega)
    {
        Span<double> p = direction;
        ReadOnlySpan<double> r = residual;
        ReadOnlySpan<double> v = image;
        int end = block.Positions.To;
        for (int at = block.First; at < end; at += Lanes.Count)
        {
            Lanes.Store(Lanes.Load(r, at) + (beta * (Lanes.Load(p, at) - (omega * Lanes.Load(v, at)))), p, at);
        }

        factors.SweepUp(block, direction, corrected);
        return default;
    }
}
