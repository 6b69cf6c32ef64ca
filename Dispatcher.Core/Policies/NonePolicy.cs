namespace BikeDispatch.Policies;

/// <summary>Moves no bike: the city as it would be without vans.</summary>
internal sealed class NonePolicy : IPolicy
{
    public void Replan(Epoch epoch) { }
}
