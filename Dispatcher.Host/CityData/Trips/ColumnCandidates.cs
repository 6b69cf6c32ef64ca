namespace BikeDispatch.Host.CityData.Trips;

/// <summary>The columns that may hold each part of a trip, going by their names alone, the likeliest first.</summary>
internal sealed class ColumnCandidates(string[] names, ColumnMap map)
{
    private const Sense Sides = Sense.Start | Sense.End;
    private const Sense Units = Sense.Milliseconds | Sense.Seconds | Sense.Minutes | Sense.Hours;
    private const Sense Foreign = Sense.Rider | Sense.Category | Sense.Unrelated | Sense.Latitude | Sense.Longitude;

    public Sense[] Senses { get; } = Array.ConvertAll(names, ColumnMeaning.Of);

    /// <summary>How many of a trip's two times and two stations have no column.</summary>
    public int Lacks =>
        (Times(Sense.Start).Count + SharedTimes.Count == 0 ? 1 : 0)
        + (Times(Sense.End).Count + Durations.Count == 0 ? 1 : 0)
        + (Stations(Sense.Start).Count == 0 ? 1 : 0)
        + (Stations(Sense.End).Count == 0 ? 1 : 0);

    /// <summary>Such as "Date", beside "Start time" and "End time".</summary>
    public List<int> SharedTimes =>
        Ranked(sense =>
            sense.HasAny(Sense.Time) && !sense.HasAny(Sides | Foreign | Units | Sense.Duration | Sense.Unknown)
                ? 0
                : null
        );

    public List<int> Durations =>
        map.CellsOf("duration", names)
        ?? Ranked(sense =>
            sense.HasAny(Sides | Foreign) ? null
            : sense.HasAny(Sense.Duration)
                ? sense.HasAny(Sense.Unknown) ? 2
                    : 0
            : !sense.HasAny(Sense.Unknown | Sense.Id) && (sense.HasAny(Units) || sense.HasFlag(Sense.Trip | Sense.Time))
                ? 1
            : null
        );

    /// <summary>Columns that may say that a trip was made by the staff.</summary>
    public List<int> Roles =>
        Ranked(sense =>
            sense.HasAny(Sense.Category) && sense.HasAny(Sense.Rider | Sense.Trip | Sense.Rental) ? 0 : null
        );

    public List<int> Times(Sense side) =>
        map.CellsOf(side == Sense.Start ? "start" : "end", names)
        ?? Ranked(sense =>
            !sense.HasAny(side) || sense.HasAny(Foreign | Sense.Id | Sense.Name | Sense.Duration) ? null
            : sense.HasAny(Sense.Time)
                ? sense.HasAny(Sense.Unknown | Sense.Station) ? 2
                    : 0
            : sense.HasAny(Sense.Station | Sense.Unknown) ? null
            : 1
        );

    public List<int> Stations(Sense side) =>
        map.CellsOf(side == Sense.Start ? "from" : "to", names) ?? StationsByName(side);

    public int Coordinate(Sense side, Sense axis) =>
        Array.FindIndex(Senses, sense => sense.HasFlag(side | axis) && !sense.HasAny(Sense.Rider));

    private List<int> StationsByName(Sense side)
    {
        var cells = Ranked(sense =>
            !sense.HasAny(side) || sense.HasAny(Foreign | Sense.Time | Sense.Duration | Units) ? null
            : sense.HasAny(Sense.Unknown)
                ? sense.HasAny(Sense.Station)
                        ? sense.HasAny(Sense.Id) ? 4
                            : 5
                    : null
            : sense.HasAny(Sense.Id) ? 0
            : sense.HasAny(Sense.Name) ? 2
            : sense.HasAny(Sense.Station) ? 1
            : 3
        );
        // A name with a strange word, such as "start station district", serves only for want of a better.
        var sure = cells.FindAll(cell => !Senses[cell].HasAny(Sense.Unknown) || Senses[cell].HasAny(Sense.Id));
        return sure.Count > 0 ? sure : cells;
    }

    private List<int> Ranked(Func<Sense, int?> rank)
    {
        var cells = new List<int>();
        for (var wanted = 0; wanted <= 5; wanted++)
        {
            for (var cell = 0; cell < Senses.Length; cell++)
            {
                if (rank(Senses[cell]) == wanted)
                    cells.Add(cell);
            }
        }
        return cells;
    }
}
