namespace Suft3D.Native.Mpi;

/// <summary>What <c>mpiexec</c> or <c>srun</c> has told this process, before MPI is asked.</summary>
internal static class Launcher
{
    /// <summary>The processes that were started together. Null if only MPI can say: with -pmi-port, MPICH's launcher gives an address to ask.</summary>
    public static int? Count => FirstNumber("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS") is > 0 and int count ? count : Has("PMI_PORT") ? null : 1;

    public static bool HasStartedSeveral => Count != 1;

    public static bool IsOfMpich => Has("PMI_SIZE") || Count is null;

    /// <summary>Whether the processes have been given a way to find each other. A bare <c>srun</c> may give none.</summary>
    public static bool ServesMpi => IsOfMpich || Has("OMPI_COMM_WORLD_SIZE") || Has("PMIX_RANK");

    public static bool IsFirst => FirstNumber("OMPI_COMM_WORLD_RANK", "PMI_RANK", "PMI_ID", "SLURM_PROCID") is null or 0;

    private static bool Has(string name) => Environment.GetEnvironmentVariable(name) is not null;

    private static int? FirstNumber(params string[] names) =>
        names.Select(name => int.TryParse(Environment.GetEnvironmentVariable(name), out int number) ? number : (int?)null).FirstOrDefault(number => number is not null);
}
