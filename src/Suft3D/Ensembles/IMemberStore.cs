namespace Suft3D.Ensembles;

/// <summary>Where finished members wait, as the arrays of a <see cref="MemberRecord"/>. They may be too many for memory.</summary>
internal interface IMemberStore
{
    /// <summary>Any number of threads may call it.</summary>
    void Save(int member, Dictionary<string, double[]> arrays);

    /// <summary>All its arrays but the fields.</summary>
    Dictionary<string, double[]> Series(int member);

    Dictionary<string, double[]> Fields(int member);
}
