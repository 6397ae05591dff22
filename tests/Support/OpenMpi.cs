namespace Suft3D.Testing;

internal static class OpenMpi
{
    /// <summary>Settings that allow any user any number of ranks, which talk through shared memory alone.</summary>
    public static (string Name, string Value)[] OnThisMachine { get; } =
    [
        ("OMPI_ALLOW_RUN_AS_ROOT", "1"),
        ("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1"),
        ("OMPI_MCA_rmaps_base_oversubscribe", "1"),
        ("OMPI_MCA_btl", "self,vader"),
    ];
}
