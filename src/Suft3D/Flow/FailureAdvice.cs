namespace Suft3D.Flow;

/// <summary>What a user can try when the flow equations have no solution.</summary>
internal static class FailureAdvice
{
    public static string For(FlowState state, FlowStep step)
    {
        double inflow = state.Ranks.Sum(step.Ports.Sum(port => port.Inflow.Sum()));
        return !state.Ranks.Any(!state.Halo.OwnedItems.All(state.IsFree)) && inflow > 0
                ? "Water is forced in and no boundary lets enough out. Add an outlet (a head, seepage or free drainage), or use 'atmosphere' so that the excess runs off."
            : inflow < 0
                ? "More water may be drawn out than the ground can deliver. Lower the rate, add a boundary that supplies water, or use 'atmosphere' so that evaporation is limited."
            : "Check the forcing and the material there, and refine the mesh round that place. A small specific storage or an air-entry head also eases the equations.";
    }
}
