namespace BikeDispatch.Feed.Figures;

/// <summary>What happened at one station in a whole scenario.</summary>
internal record struct StationFigures(int SecondsEmpty, int SecondsFull, int LostRentals, int LostReturns)
{
    public readonly StationFigures Plus(StationFigures other) =>
        new(
            SecondsEmpty + other.SecondsEmpty,
            SecondsFull + other.SecondsFull,
            LostRentals + other.LostRentals,
            LostReturns + other.LostReturns
        );
}
