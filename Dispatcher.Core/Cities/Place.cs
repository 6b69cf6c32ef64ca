namespace BikeDispatch.Cities;

/// <summary>Somewhere that a van can stop: one of a city's stations, or the depot.</summary>
internal readonly record struct Place
{
    private Place(int index) => Index = index;

    public static Place Depot => new(-1);

    /// <summary>
    /// A station's index in <see cref="City.Stations"/> and in the demand's tables. The depot's is -1.
    /// </summary>
    public int Index { get; }

    public bool IsDepot => Index < 0;

    public static Place Station(int index) => new(index);

    public override string ToString() => IsDepot ? "depot" : $"station {Index}";
}
