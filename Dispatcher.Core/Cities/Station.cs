namespace BikeDispatch.Cities;

/// <param name="Capacity">The number of stands.</param>
/// <param name="Bikes">The opening stock. It may exceed the capacity.</param>
internal sealed record Station(string Id, string Name, Position Position, int Capacity, int Bikes)
{
    /// <summary>Multiplies the cost of its lost requests and of its hours empty or full.</summary>
    public double Weight { get; init; } = 1;
}

/// <param name="Bikes">The opening stock. The depot has unlimited room.</param>
internal sealed record Depot(Position Position, int Bikes)
{
    public const string Id = "depot";
}
