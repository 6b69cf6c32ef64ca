namespace BikeDispatch.Host.CityData.Trips;

/// <summary>What the words in a column's name are about. A name has the flags of all its words.</summary>
[Flags]
internal enum Meaning
{
    None = 0,
    Start = 1 << 0,
    End = 1 << 1,
    Rental = 1 << 2,
    Time = 1 << 3,
    Station = 1 << 4,
    Id = 1 << 5,
    Name = 1 << 6,
    Latitude = 1 << 7,
    Longitude = 1 << 8,
    Duration = 1 << 9,
    Trip = 1 << 10,
    Milliseconds = 1 << 11,
    Seconds = 1 << 12,
    Minutes = 1 << 13,
    Hours = 1 << 14,
    Utc = 1 << 15,
    Rider = 1 << 16,
    Category = 1 << 17,

    /// <summary>A known word for something that no trip needs, such as "battery".</summary>
    Unrelated = 1 << 18,

    /// <summary>A word that is not known.</summary>
    Unknown = 1 << 19,

    AnyEnd = Start | End,
    AnyUnit = Milliseconds | Seconds | Minutes | Hours,
}
