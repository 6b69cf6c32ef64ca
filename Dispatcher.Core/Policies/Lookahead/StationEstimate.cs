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

    public readonly bool IsTaken => Claim == FullClaim;

    public readonly int BikesAt(float at) =>
        Math.Clamp(float.ConvertToIntegerNative<int>(Level + Table.Balance(at) + 0.5f), 0, MostBikes);
}
