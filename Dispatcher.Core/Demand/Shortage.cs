namespace BikeDispatch.Demand;

/// <summary>The two ways in which a station turns riders away. The names are published.</summary>
internal enum Shortage
{
    Empty,
    Full,
}
