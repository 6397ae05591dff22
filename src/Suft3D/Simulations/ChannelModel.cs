using Suft3D.Forcing;
using Suft3D.Meshes;
using Suft3D.Numerics;
using Suft3D.Tracers.Channels;

namespace Suft3D.Simulations;

/// <summary>Independent channels that mix at one outlet. Each has the factor that makes its response a concentration.</summary>
internal sealed record ChannelModel(IReadOnlyList<(double Factor, Channel Channel)> Paths, Injection? Injection, double EndTime) : Model(EndTime)
{
    public override int NodeCount => 0;

    public override (Mesh Mesh, int[] CellMaterials)? Geometry => null;

    public override IEnumerable<Column> Columns => Probes.Select(probe => probe.Column);

    public override IEnumerable<double> FlowChanges => [];

    private Probe<Clock>[] Probes =>
        [
            new("outlet.concentration", Dimension.Concentration, clock =>
                Paths.Sum(path => path.Factor * (Injection?.Response(path.Channel, clock.Time) ?? path.Channel.Response(clock.Time)))
            ),
        ];

    public override Solvers Attach(WorkTeam team, RunObserver observer, CancellationToken cancellation) => new Clock(this);

    /// <summary>The solutions are exact, so the only state is the time.</summary>
    private sealed class Clock(ChannelModel model) : Solvers
    {
        public override double WaterBalanceError => 0;

        public override (Recorder Series, Recorder Budget) CreateRecorders() => (Recorder.Of(this, model.Probes), Recorder.Of<Clock>(this, []));

        public override IReadOnlyList<NodeField> Fields() => [];

        public override (Vector3D Place, string Material) Locate(int node) => (default, "outlet");

        public override void Start() => Time = 0;

        public override void Advance(Period between) => Time = between.End;
    }
}
