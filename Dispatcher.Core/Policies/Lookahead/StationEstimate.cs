namespace BikeDispatch.Policies.Lookahead;

/// <summary>What one station is likely to hold, and whether another van is going there.</summary>
internal struct StationEstimate
{
    /// <summary>The claim of a van whose first stop this is.</summary>
    public const float FullClaim = float.MaxValue;

    public StationTable Table;

    /// <summary>The stock less the balance since midnight. Adding a later balance gives the stock then.</summary>
    public float Level;

    public int MostBikes;

    /// <summary>For a later stop of another van, the discount at its arrival. 0 if no other van is coming.</summary>
    public float Claim;

    /// <summary>Null in a city with no service rules.</summary>
    public StationFines? Fines;

    public readonly bool IsTaken => Claim == FullClaim;

    public readonly int BikesAt(float at) =>
        Math.Clamp(float.ConvertToIntegerNative<int>(Level + Table.Balance(at) + 0.5f), 0, MostBikes);

    /// <summary>The expected cost to come, with fines.</summary>
    public readonly float Cost(float at, int bikes)
    {
        var cost = Table.Cost(at, bikes);
        return Fines is null ? cost : cost + Fines.At(StationTable.Split(at).Slot, bikes);
    }

    /// <summary><see cref="Cost"/> at the best stock.</summary>
    public readonly float LeastCost(float at)
    {
        if (Fines is null)
            return Table.LeastCost(at);
        var least = float.MaxValue;
        for (var bikes = 0; bikes <= Table.Stands; bikes++)
            least = Math.Min(least, Cost(at, bikes));
        return least;
    }
}
