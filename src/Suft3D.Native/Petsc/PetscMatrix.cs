using System.Runtime.InteropServices;
using Suft3D.Decomposition;
using Suft3D.Numerics;
using static Suft3D.Native.Petsc.PetscLibrary;

namespace Suft3D.Native.Petsc;

/// <summary>A rank's own rows of a matrix in PETSc, with a right side and a solution. A row that is no unknown is one of the identity.</summary>
internal sealed class PetscMatrix
{
    private const int Insert = 1;
    private const int FinalAssembly = 0;

    private readonly SparseMatrix matrix;
    private readonly Halo halo;
    private readonly Setting set;
    private readonly OfPair beginAssembly;
    private readonly OfPair endAssembly;
    private readonly Asking getArray;
    private readonly Returning restoreArray;

    /// <summary>By node: its row among those of all the ranks.</summary>
    private readonly int[] rows;
    private readonly bool[] isUnknown;

    /// <summary>Of one row: its own number first, and then its neighbours'.</summary>
    private readonly NativeIndices columns;
    private readonly double[] values;

    public PetscMatrix(PetscLibrary petsc, SparseMatrix matrix, Halo halo)
    {
        this.matrix = matrix;
        this.halo = halo;
        set = petsc.Function<Setting>("MatSetValues");
        beginAssembly = petsc.Function<OfPair>("MatAssemblyBegin");
        endAssembly = petsc.Function<OfPair>("MatAssemblyEnd");
        getArray = petsc.Function<Asking>("VecGetArray");
        restoreArray = petsc.Function<Returning>("VecRestoreArray");
        Nodes = [.. halo.OwnedItems];
        SparsePattern pattern = matrix.Pattern;
        rows = new int[pattern.Size];
        isUnknown = new bool[pattern.Size];
        int first = halo.Ranks.AllGather(Nodes.Length).Take(halo.Ranks.Rank).Sum();
        int[] own = new int[Nodes.Length];
        int[] foreign = new int[Nodes.Length];
        int longest = 0;
        for (int row = 0; row < Nodes.Length; row++)
        {
            rows[Nodes[row]] = first + row;
            foreach (int neighbour in pattern.Neighbours(Nodes[row]))
            {
                foreign[row] += halo.Owns(neighbour) ? 0 : halo.Knows(neighbour) ? 1 : throw new InvalidOperationException("A row reaches past the ghosts.");
            }

            own[row] = 1 + pattern.Neighbours(Nodes[row]).Length - foreign[row];
            longest = Math.Max(longest, own[row] + foreign[row]);
        }

        halo.Update(rows);
        columns = new(petsc.IndexWidth, longest);
        values = new double[longest];
        byte[] ownCounts = NativeIndices.Of(petsc.IndexWidth, own);
        byte[] foreignCounts = NativeIndices.Of(petsc.IndexWidth, foreign);
        Check(petsc.Function<Creating>("MatCreateAIJ")(petsc.Communicator, Nodes.Length, Nodes.Length, Decide, Decide, 0, ownCounts, 0, foreignCounts, out nint handle));
        Check(petsc.Function<MakingVectors>("MatCreateVecs")(handle, out nint solution, out nint rightSide));
        Handle = handle;
        Solution = solution;
        RightSide = rightSide;
    }

    private delegate int Creating(nint communicator, long rows, long columns, long allRows, long allColumns, long own, byte[] ownByRow, long foreign, byte[] foreignByRow, out nint matrix);

    private delegate int MakingVectors(nint matrix, out nint right, out nint left);

    private delegate int Setting(nint matrix, long rowCount, ref byte rows, long columnCount, ref byte columns, ref double values, int mode);

    private delegate int Returning(nint vector, ref nint array);

    /// <summary>By row of this rank.</summary>
    public int[] Nodes { get; }

    public nint Handle { get; }

    public nint RightSide { get; }

    public nint Solution { get; }

    public void Load(NodeSet unknowns)
    {
        foreach (int node in Nodes)
        {
            isUnknown[node] = unknowns.Contains(node);
        }

        halo.Update(isUnknown);
        SparsePattern pattern = matrix.Pattern;
        foreach (int node in Nodes)
        {
            columns[0] = rows[node];
            values[0] = isUnknown[node] ? matrix.Diagonal[node] : 1;
            int count = 1;
            for (int slot = pattern.RowStart[node]; slot < pattern.RowStart[node + 1]; slot++)
            {
                int neighbour = pattern.Columns[slot];
                columns[count] = rows[neighbour];
                values[count] = isUnknown[node] && isUnknown[neighbour] ? matrix.OffDiagonal[slot] : 0;
                count++;
            }

            Check(set(Handle, 1, ref columns.Bytes[0], count, ref columns.Bytes[0], ref values[0], Insert));
        }

        Check(beginAssembly(Handle, FinalAssembly));
        Check(endAssembly(Handle, FinalAssembly));
    }

    /// <summary>By row of this rank.</summary>
    public void SetRightSide(double[] byRow) => Use(RightSide, array => Marshal.Copy(byRow, 0, array, byRow.Length));

    /// <inheritdoc cref="SetRightSide"/>
    public void GetSolution(double[] byRow) => Use(Solution, array => Marshal.Copy(array, byRow, 0, byRow.Length));

    private void Use(nint vector, Action<nint> copy)
    {
        Check(getArray(vector, out nint array));
        if (Nodes.Length > 0)
        {
            copy(array);
        }

        Check(restoreArray(vector, ref array));
    }
}
