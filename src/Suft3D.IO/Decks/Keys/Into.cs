using Suft3D.Flow.Boundaries;
using Suft3D.IO.Decks.Schema;
using Suft3D.Meshes;

namespace Suft3D.IO.Decks.Keys;

/// <summary>A deck's <c>into</c>: the continuum that a boundary or a release is given to, if it is given to one.</summary>
internal sealed record Into(Continuum? Only, Value Source)
{
    private Continua Continua => Source.Context.Mesh.Continua;

    private Decomposition.Communicator Ranks => Source.Context.Ranks;

    public static Key<Continuum> Declare(Section section, string help) =>
        section.Optional("into", Shapes.Choice(("matrix", Continuum.Rock), ("fissures", Continuum.Fissures)), help);

    /// <summary>Refuses it unless its continuum is there, beside some nodes.</summary>
    public void Check(int[] nodes)
    {
        int[] fissured = Array.FindAll(nodes, node => Continua.TwinOf(node) != Continua.None);
        if (Only == Continuum.Fissures && !Ranks.Any(fissured.Length > 0))
        {
            throw Source.Error("there are no fissures there; give the material 'fissures', or remove it");
        }

        if (Only == Continuum.Rock && !Ranks.Any(nodes.SelectMany(Continua.Beside).Any(node => Continua.Of(node) is Continuum.Fissures or Continuum.Fracture)))
        {
            throw Source.Error("it has no effect, because there are no fissures there; remove it");
        }

        if (Only == Continuum.Rock && fissured.SelectMany(Continua.Beside).Any(node => Continua.Of(node) == Continuum.Store))
        {
            throw Source.Error("the matrix there only stores, so nothing reaches it but through its fissures");
        }

        if (Only == Continuum.Fissures && nodes.Except(fissured).Any(node => Continua.Of(node) == Continuum.Rock && Source.Context.Mesh.Owns(node)))
        {
            Source.Notify("part of it lies on ground with no fissures, and there it acts on that ground");
        }
    }

    /// <summary>Those of some nodes that it takes. Ground with no fissures counts as both continua.</summary>
    public int[] Among(IEnumerable<int> nodes) =>
        [
            .. nodes.Where(node => Only switch
            {
                Continuum.Rock => Continua.Of(node) == Continuum.Rock,
                Continuum.Fissures => Continua.InFissures(node) == node,
                _ => Continua.Of(node) != Continuum.Store,
            }),
        ];

    /// <summary>Where the water of some areas of rock goes. By default the matrix takes what it can, and its fissures the rest.</summary>
    public NodeAreas Intake(NodeAreas rock) =>
        Only switch
        {
            Continuum.Rock => rock,
            Continuum.Fissures => rock.On(Continua.InFissures),
            _ => rock.SpillingIntoFissures(Continua),
        };

    /// <summary>Its own copies of some faces of the rock.</summary>
    public Face[] Among(Face[] faces) =>
        [
            .. from face in faces
            let twin = Continua.TwinCellOf(face.Cell)
            from cell in (int[])(twin == Continua.None || Only == Continuum.Rock ? [face.Cell] : Only is null ? [face.Cell, twin] : [twin])
            select face with
            {
                Cell = cell,
            },
        ];
}
