namespace Suft3D.Calibration;

/// <summary>One set of parameters in a smoother's ensemble.</summary>
/// <param name="scores">The normal score of each value, and then of each cell of each field.</param>
internal sealed class SmootherMember(double[] scores)
{
    public double[] Scores { get; } = scores;

    /// <summary>What it simulates. Null until it has run with its present scores.</summary>
    public double[]? Outputs { get; set; }

    /// <summary>What it simulated before any update.</summary>
    public double[]? PriorOutputs { get; set; }

    /// <summary>Why it was dropped, if it was.</summary>
    public string? Failure { get; set; }
}

/// <summary>A smoother at any moment. One that is taken up from it goes on as it would have.</summary>
internal sealed class SmootherState(SmootherMember[] members)
{
    public SmootherMember[] Members { get; } = members;

    /// <summary>The updates so far.</summary>
    public int Iteration { get; set; }

    /// <summary>The members' median PHI, before the first update and after each.</summary>
    public List<double> Phi { get; } = [];

    public SmootherMember[] Survivors => Array.FindAll(Members, member => member.Failure is null);

    public static SmootherState From(IReadOnlyDictionary<string, double[]> arrays)
    {
        SmootherMember[] members = [.. Enumerable.Range(0, (int)arrays["smoother"][0]).Select(Member)];
        var state = new SmootherState(members) { Iteration = (int)arrays["smoother"][1] };
        state.Phi.AddRange(arrays["phi"]);
        return state;

        SmootherMember Member(int k) =>
            new(arrays[$"{k}/scores"])
            {
                Outputs = arrays.GetValueOrDefault($"{k}/outputs"),
                PriorOutputs = arrays.GetValueOrDefault($"{k}/prior"),
                Failure = arrays.TryGetValue($"{k}/failure", out double[]? cause) ? SavedState.Decode(cause) : null,
            };
    }

    public Dictionary<string, double[]> ToArrays()
    {
        var arrays = new Dictionary<string, double[]> { ["smoother"] = [Members.Length, Iteration], ["phi"] = [.. Phi] };
        foreach ((int k, SmootherMember member) in Members.Index())
        {
            Add($"{k}/scores", member.Scores);
            Add($"{k}/outputs", member.Outputs);
            Add($"{k}/prior", member.PriorOutputs);
            Add($"{k}/failure", member.Failure is null ? null : SavedState.Encode(member.Failure));
        }

        return arrays;

        void Add(string name, double[]? values)
        {
            if (values is not null)
            {
                arrays[name] = values;
            }
        }
    }
}
