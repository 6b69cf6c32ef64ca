namespace BikeDispatch.Cities;

/// <param name="Capacity">The number of stands.</param>
/// <param name="Bikes">The opening stock. It may exceed the capacity.</param>
internal sealed record Station(string Id, string Name, Position Position, int Capacity, int Bikes);

/// <param name="Bikes">The opening stock. The depot has unlimited room.</param>
internal sealed record Depot(Position Position, int Bikes)
{
    public const string Id = "depot";
}
