namespace Suft3D.Numerics;

/// <summary>
/// Solves for rows that are tied all but rigidly, as a fracture and its walls are, as one. Incomplete LU would lose their couplings
/// to all else. The small differences between them are then found row by row, and what that misses is left to Newton's next iteration.
/// </summary>
/// <param name="matrix">Its columns must sum as those of a balance do.</param>
/// <param name="sites">By row: only rows of one site are joined. They follow one another.</param>
/// <param name="team">The threads.</param>
internal sealed class Condensation(SparseMatrix matrix, int[] sites, WorkTeam team)
{
    /// <summary>A row is tied if this share of its diagonal is couplings within its site.</summary>
    private const double Rigid = 0.997;

    /// <summary>It is joined by those that make up this share.</summary>
    private const double Strong = 0.2;

    private const int Sweeps = 2;

    private readonly List<int> tied = [];
    private int[] leaders = [];

    /// <summary>By row: its group.</summary>
    private int[] groupOf = [];
    private Rows<int> members = new([], []);
    private (NodeSet? Rows, int Revision) groupedFor;
    private LinearSystem condensed;

    /// <summary>By row: how many rows that are not tied it leads, counting itself.</summary>
    private int[] freeRows = [];

    public bool IsActive => tied.Count > 0;

    public int GroupCount => condensed.Rows.Count;

    /// <summary>Finds the tied rows of a set.</summary>
    public void Find(NodeSet rows)
    {
        tied.Clear();
        leaders = CompressedRows.Reserve(leaders, rows.Count);
        freeRows = CompressedRows.Reserve(freeRows, rows.Count);
        for (int row = 0; row < rows.Count; row++)
        {
            int node = rows.Nodes[row];
            bool hasCompany = (node > 0 && IsOfSite(node, node - 1)) || IsOfSite(node, node + 1);
            leaders[row] = row;
            freeRows[row] = hasCompany && matrix.Diagonal[node] > 0 && Within(node, rows) > Rigid * matrix.Diagonal[node] ? 0 : 1;
            if (freeRows[row] == 0)
            {
                tied.Add(row);
            }
        }

        foreach (int row in tied)
        {
            JoinMutual(row, rows);
        }

        foreach (int row in tied)
        {
            Follow(row, rows);
        }
    }

    /// <summary>Sums the matrix over the groups.</summary>
    public LinearSystem Condense(NodeSet rows, ushort[] tiles)
    {
        int count = 0;
        for (int row = 0; row < rows.Count; row++)
        {
            // A leader comes before its followers, so it already has its group's number.
            leaders[row] = leaders[row] == row ? count++ : leaders[leaders[row]];
        }

        if (groupedFor != (rows, rows.Revision) || !leaders.AsSpan(0, rows.Count).SequenceEqual(groupOf.AsSpan(0, rows.Count)))
        {
            (leaders, groupOf) = (groupOf, leaders);
            groupedFor = (rows, rows.Revision);
            members = Rows.Of<int>(count, [.. Enumerable.Range(0, rows.Count).Select(row => (groupOf[row], rows.Nodes[row]))]);
            SparsePattern pattern = SparsePattern.FromRows(count, team, (group, neighbours) => ListNeighbours(group, rows, neighbours));
            condensed = new(new SparseMatrix(pattern), new NodeSet(count), [.. Enumerable.Range(0, count).Select(group => tiles[members[group][0]])]);
        }

        team.For(count, (Self: this, rows), static (s, batch) => s.Self.Sum(s.rows, batch));
        return condensed;
    }

    /// <summary>Sums a vector over the groups, and returns the sum of its sizes.</summary>
    public double Restrict(double[] byNode, NodeSet rows, double[] byGroup)
    {
        Array.Clear(byGroup, 0, GroupCount);
        for (int row = 0; row < rows.Count; row++)
        {
            byGroup[groupOf[row]] += byNode[rows.Nodes[row]];
        }

        return Sums.OfMagnitudes(byGroup.AsSpan(0, GroupCount));
    }

    /// <summary>Gives each row its group's value, times a scale, and then lets the tied ones satisfy their own equations.</summary>
    public void Expand(double[] byGroup, double scale, double[] rightSide, NodeSet rows, double[] answer)
    {
        for (int row = 0; row < rows.Count; row++)
        {
            answer[rows.Nodes[row]] = scale * byGroup[groupOf[row]];
        }

        SparsePattern pattern = matrix.Pattern;
        for (int visit = 0; visit < Sweeps * tied.Count; visit++)
        {
            int node = rows.Nodes[tied[visit % tied.Count]];
            double rest = rightSide[node];
            for (int slot = pattern.RowStart[node]; slot < pattern.RowStart[node + 1]; slot++)
            {
                rest -= rows.Contains(pattern.Columns[slot]) ? matrix.OffDiagonal[slot] * answer[pattern.Columns[slot]] : 0;
            }

            answer[node] = rest / matrix.Diagonal[node];
        }
    }

    private void ListNeighbours(int group, NodeSet rows, List<int> neighbours)
    {
        foreach (int node in members[group])
        {
            foreach (int other in matrix.Pattern.Neighbours(node))
            {
                neighbours.Add(rows.Contains(other) ? groupOf[rows.Place[other]] : group);
            }
        }
    }

    private void Sum(NodeSet rows, Batch batch)
    {
        SparsePattern pattern = matrix.Pattern;
        SparseMatrix sums = condensed.Matrix;
        sums.OffDiagonal.AsSpan(sums.Pattern.RowStart[batch.From]..sums.Pattern.RowStart[batch.To]).Clear();
        for (int group = batch.From; group < batch.To; group++)
        {
            sums.Diagonal[group] = 0;
            foreach (int node in members[group])
            {
                sums.Diagonal[group] += matrix.Diagonal[node];
                for (int slot = pattern.RowStart[node]; slot < pattern.RowStart[node + 1]; slot++)
                {
                    if (rows.Place[pattern.Columns[slot]] is >= 0 and int row)
                    {
                        ref double sum = ref groupOf[row] == group ? ref sums.Diagonal[group] : ref sums.OffDiagonal[sums.Pattern.Slot(group, groupOf[row])];
                        sum += matrix.OffDiagonal[slot];
                    }
                }
            }
        }
    }

    private bool IsOfSite(int node, int other) => Math.Max(node, other) < sites.Length && sites[node] == sites[other];

    /// <summary>A slot's coupling within the site. One that acts one way only, as an overflow does, ties nothing.</summary>
    private double Tie(int node, int slot, NodeSet rows)
    {
        int other = matrix.Pattern.Columns[slot];
        return IsOfSite(node, other) && rows.Contains(other) ? -Math.Max(matrix.OffDiagonal[slot], matrix.OffDiagonal[matrix.Pattern.Slot(other, node)]) : 0;
    }

    private double Within(int node, NodeSet rows)
    {
        double sum = 0;
        for (int slot = matrix.Pattern.RowStart[node]; slot < matrix.Pattern.RowStart[node + 1]; slot++)
        {
            sum += Tie(node, slot, rows);
        }

        return sum;
    }

    /// <summary>Joins a row to those that are tied too, where the coupling is strong for both.</summary>
    private void JoinMutual(int row, NodeSet rows)
    {
        int node = rows.Nodes[row];
        for (int slot = matrix.Pattern.RowStart[node]; slot < matrix.Pattern.RowStart[node + 1]; slot++)
        {
            int other = matrix.Pattern.Columns[slot];
            if (Tie(node, slot, rows) > Strong * Math.Max(matrix.Diagonal[node], matrix.Diagonal[other]) && freeRows[rows.Place[other]] == 0)
            {
                Join(LeaderOf(row), LeaderOf(rows.Place[other]));
            }
        }
    }

    /// <summary>Joins a row to the one other group that it follows. Between two, as a barrier or a dry fracture is, it stays apart.</summary>
    private void Follow(int row, NodeSet rows)
    {
        int node = rows.Nodes[row];
        int own = LeaderOf(row);
        int followed = own;
        double strength = 0;
        for (int slot = matrix.Pattern.RowStart[node]; slot < matrix.Pattern.RowStart[node + 1]; slot++)
        {
            double tie = Tie(node, slot, rows);
            int group = tie > (1 - Rigid) * matrix.Diagonal[node] ? LeaderOf(rows.Place[matrix.Pattern.Columns[slot]]) : own;
            if (group != own && followed != own && group != followed)
            {
                return;
            }

            followed = group == own ? followed : group;
            strength += group == own ? 0 : tie;
        }

        if (strength > Strong * matrix.Diagonal[node])
        {
            Join(own, followed);
        }
    }

    /// <summary>No group takes a second free row, since nothing would then find the difference between the two.</summary>
    private void Join(int first, int second)
    {
        int free = freeRows[first] + freeRows[second];
        if (first != second && free <= 1)
        {
            leaders[Math.Max(first, second)] = Math.Min(first, second);
            freeRows[Math.Min(first, second)] = free;
        }
    }

    private int LeaderOf(int row)
    {
        while (leaders[row] != row)
        {
            row = leaders[row];
        }

        return row;
    }
}
