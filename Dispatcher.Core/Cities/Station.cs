namespace BikeDispatch.Cities;

/// <param name="Capacity">The number of stands.</param>
/// <param name="Bikes">The opening stock. It may exceed the capacity.</param>
internal sealed record Station(string Id, string Name, Position Position, int Capacity, int Bikes)
{
    /// <summary>Multiplies the cost of its lost requests and of its hours empty or full.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>Other ids and names by which trip files may know it, such as its GBFS <c>short_name</c>.</summary>
    public IReadOnlyList<string> Aliases { get; init; } = [];

    /// <summary>The town or district, if the operator names one.</summary>
    public string? Zone { get; init; }

    public bool Equals(Station? other) =>
        other is not null
        && (Id, Name, Position, Capacity, Bikes, Weight, Zone)
            == (other.Id, other.Name, other.Position, other.Capacity, other.Bikes, other.Weight, other.Zone)
        && Aliases.SequenceEqual(other.Aliases);

    public override int GetHashCode() => HashCode.Combine(Id, Position, Capacity, Bikes);
}

/// <param name="Bikes">The opening stock. The depot has unlimited room.</param>
internal sealed record Depot(Position Position, int Bikes)
{
    public const string Id = "depot";
}
