namespace Suft3D.Numerics;

/// <summary>Groups a matrix's rows into aggregates by repeated pairing along strong couplings, and sums the matrix over them.</summary>
internal sealed class Aggregation
{
    private const int LeftOut = -1;
    private const int Unpaired = -2;

    /// <summary>A row whose diagonal outweighs its couplings by this much is left to the smoother.</summary>
    private const double Dominance = 5;

    /// <summary>A coupling is strong if it is this share of the row's strongest.</summary>
    private const double Strong = 0.25;

    private int[] partner = [],
        seenIn = [],
        touched = [];
    private double[] sums = [];
    private int[] memberStart = [],
        members = [];

    /// <summary>Each row's aggregate, or -1.</summary>
    public int[] AggregateOf { get; private set; } = [];

    public int Count { get; private set; }

    public ReadOnlySpan<int> Members(int aggregate) => members.AsSpan(memberStart[aggregate], memberStart[aggregate + 1] - memberStart[aggregate]);

    /// <summary>Chooses aggregates of about 2^passes rows, and leaves their matrix in <paramref name="coarse"/>.</summary>
    public void Choose(PackedMatrix fine, int passes, PackedMatrix coarse)
    {
        AggregateOf = CompressedRows.Reserve(AggregateOf, fine.Size);
        for (int pass = 0; pass < passes; pass++)
        {
            Pair(pass == 0 ? fine : coarse, leaveDominantOut: pass == 0, isOneBatch: Batches.Coarse(fine.Size).Count == 1);
            for (int row = 0; row < fine.Size; row++)
            {
                int current = pass == 0 ? row : AggregateOf[row];
                AggregateOf[row] = current == LeftOut ? LeftOut : partner[current];
            }

            ListMembers(fine.Size);
            Coarsen(fine, coarse);
        }
    }

    /// <summary>The Galerkin product for piecewise-constant interpolation.</summary>
    public void Coarsen(PackedMatrix fine, PackedMatrix coarse)
    {
        coarse.Reserve(Count, fine.Lower.Start[fine.Size]);
        (seenIn, touched, sums) = (
            CompressedRows.Reserve(seenIn, Count),
            CompressedRows.Reserve(touched, Count),
            CompressedRows.Reserve(sums, Count)
        );
        Array.Fill(seenIn, -1, 0, Count);
        int below = 0,
            above = 0;
        for (int aggregate = 0; aggregate < Count; aggregate++)
        {
            int neighbours = 0;
            (seenIn[aggregate], sums[aggregate]) = (aggregate, 0);
            foreach (int row in Members(aggregate))
            {
                sums[aggregate] += fine.Diagonal[row];
                Gather(fine.Lower.Row(row), aggregate, ref neighbours);
                Gather(fine.Upper.Row(row), aggregate, ref neighbours);
            }

            double diagonal = sums[aggregate];
            foreach (int column in touched.AsSpan(0, neighbours))
            {
                var entry = new PackedEntry(column, (float)sums[column]);
                diagonal += Math.Abs(entry.Value) < 4 * diagonal ? sums[column] - entry.Value : 0;
                (column < aggregate ? ref coarse.Lower.Entries[below++] : ref coarse.Upper.Entries[above++]) = entry;
            }

            (coarse.Diagonal[aggregate], coarse.Lower.Start[aggregate + 1], coarse.Upper.Start[aggregate + 1]) = (diagonal, below, above);
        }
    }

    /// <summary>The part of a coupling that acts both ways. The rest is upstream weighting, which the smoother's sweeps handle.</summary>
    private static double Strength(PackedEntry entry, int row, Triangle opposite) => -Math.Max(entry.Value, opposite.ValueAt(entry.Column, row));

    private void Gather(ReadOnlySpan<PackedEntry> entries, int aggregate, ref int neighbours)
    {
        (int[] aggregateOf, int[] seen, double[] sum) = (AggregateOf, seenIn, sums);
        foreach ((int fineColumn, float value) in entries)
        {
            int column = aggregateOf[fineColumn];
            if (column == LeftOut)
            {
                continue;
            }

            if (seen[column] != aggregate)
            {
                (seen[column], sum[column], touched[neighbours++]) = (aggregate, 0, column);
            }

            sum[column] += value;
        }
    }

    private void Pair(PackedMatrix matrix, bool leaveDominantOut, bool isOneBatch)
    {
        partner = CompressedRows.Reserve(partner, matrix.Size);
        Array.Fill(partner, Unpaired, 0, matrix.Size);
        Count = 0;
        for (int row = 0; row < matrix.Size; row++)
        {
            if (partner[row] != Unpaired)
            {
                continue;
            }

            // Rows are taken in order, so only later ones can still be free.
            double total = 0,
                strongest = 0,
                best = 0;
            int mate = -1;
            (int Row, double Strength) hub = (row, 0);
            foreach (PackedEntry entry in matrix.Lower.Row(row))
            {
                double strength = Strength(entry, row, matrix.Upper);
                (total, strongest) = (total + Math.Abs(strength), double.MaxNative(strongest, strength));
                hub = strength > hub.Strength ? (entry.Column, strength) : hub;
            }

            foreach (PackedEntry entry in matrix.Upper.Row(row))
            {
                double strength = Strength(entry, row, matrix.Lower);
                (total, strongest) = (total + Math.Abs(strength), double.MaxNative(strongest, strength));

                hub = strength > hub.Strength ? (entry.Column, strength) : hub;

                // The margin keeps rounding from breaking ties, so that a regular mesh gets regular aggregates.
                if (partner[entry.Column] == Unpaired && strength > 1.01 * best)
                {
                    (best, mate) = (strength, entry.Column);
                }
            }

            if (leaveDominantOut && matrix.Diagonal[row] > Dominance * total)
            {
                partner[row] = LeftOut;
                continue;
            }

            // A row with no free mate joins its strongest neighbour, since single rows would stop the coarsening. A far one, as a bore is
            // to its screen, may lie in another batch, where the smoother would not see the two together.
            bool isNear = isOneBatch || Math.Abs(hub.Row - row) < matrix.Size / 16;
            if (best < Strong * strongest && isNear && partner[hub.Row] >= 0)
            {
                partner[row] = partner[hub.Row];
                continue;
            }

            if (mate >= 0 && best >= Strong * strongest)
            {
                partner[mate] = Count;
            }

            partner[row] = Count++;
        }
    }

    private void ListMembers(int rows)
    {
        (memberStart, members) = (CompressedRows.Reserve(memberStart, Count + 2), CompressedRows.Reserve(members, rows));
        Array.Clear(memberStart, 0, Count + 2);
        foreach (int aggregate in AggregateOf.AsSpan(0, rows))
        {
            memberStart[aggregate + 2] += aggregate == LeftOut ? 0 : 1;
        }

        for (int aggregate = 2; aggregate < Count + 2; aggregate++)
        {
            memberStart[aggregate] += memberStart[aggregate - 1];
        }

        for (int row = 0; row < rows; row++)
        {
            if (AggregateOf[row] != LeftOut)
            {
                members[memberStart[AggregateOf[row] + 1]++] = row;
            }
        }
    }
}
