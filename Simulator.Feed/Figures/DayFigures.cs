namespace BikeDispatch.Feed.Figures;

/// <summary>What happened on one simulated day.</summary>
internal sealed record DayFigures
{
    public long SecondsEmpty { get; set; }

    public long SecondsFull { get; set; }

    public int LostRentals { get; set; }

    public int LostReturns { get; set; }

    public double Km { get; set; }

    /// <summary>Bikes unloaded, at the depot too.</summary>
    public int BikesMoved { get; set; }

    public int Stops { get; set; }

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
