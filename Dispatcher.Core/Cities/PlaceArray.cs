namespace BikeDispatch.Cities;

/// <summary>One value for each place of a city, in one flat array.</summary>
internal readonly struct PlaceArray<T>(int stationCount)
{
    // The depot's index is -1, so every place is stored one cell further on.
    private readonly T[] values = new T[stationCount + 1];

    public ref T this[Place place] => ref values[place.Index + 1];
}
