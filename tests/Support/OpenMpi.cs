namespace Suft3D.Testing;

internal static class OpenMpi
{
    /// <summary>Settings that allow any user any number of ranks, which talk through shared memory alone. They start with no search for a network, and end with no pause.</summary>
    public static (string Name, string Value)[] OnThisMachine { get; } =
    [
        ("OMPI_ALLOW_RUN_AS_ROOT", "1"),
        ("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1"),
        ("OMPI_MCA_rmaps_base_oversubscribe", "1"),
        ("OMPI_MCA_btl", "self,vader"),
        ("OMPI_MCA_pml", "ob1"),
        ("OMPI_MCA_odls_base_sigkill_timeout", "0"),
    ];
}
