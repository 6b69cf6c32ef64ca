namespace BikeDispatch.Feed.Figures;

/// <summary>What happened on one simulated day.</summary>
internal sealed record DayFigures
{
    public long SecondsEmpty { get; set; }

    public long SecondsFull { get; set; }

    public int LostRentals { get; set; }

    public int LostReturns { get; set; }

    /// <summary>Under all of the city's service rules.</summary>
    public double Fines { get; set; }

    public double Km { get; set; }

    /// <summary>Bikes unloaded, at the depot too.</summary>
    public int BikesMoved { get; set; }

    /// <summary>The stops that vans left for with work planned, at the depot too.</summary>
    public int Stops { get; set; }

    /// <summary>The stops made at stations, whether or not there was work.</summary>
    public int StationStops { get; set; }

    /// <summary>Those of them at which no bike was handled.</summary>
    public int UselessStops { get; set; }

    /// <summary>Those of them at a station that the same van had left under 20 minutes before.</summary>
    public int RepeatStops { get; set; }

    /// <summary>The shifts that started.</summary>
    public int Shifts { get; set; }

    public int ShiftsEnded { get; set; }

    /// <summary>The shifts that ended over 5 minutes after their time.</summary>
    public int LateShifts { get; set; }

    /// <summary>How often a van's next stop was replaced after it had been published.</summary>
    public int NextStopChanges { get; set; }

    /// <summary>Riders who got a bike by walking on from an empty station. They are not lost.</summary>
    public int Walked { get; set; }

    public int BikesBroken { get; set; }

    public int BrokenCollected { get; set; }

    public long VanSeconds { get; set; }

    /// <summary>The vans' loads, added up over every second on duty.</summary>
    public long LoadSeconds { get; set; }
}
