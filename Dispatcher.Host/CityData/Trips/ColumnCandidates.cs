using BikeDispatch.Host.Formats.Tables;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>
/// The columns that may hold each part of a trip, going by their names alone, the likeliest first. A parameter
/// <c>end</c> is <see cref="Meaning.Start"/> or <see cref="Meaning.End"/>.
/// </summary>
internal sealed class ColumnCandidates(string[] names, ColumnMap map)
{
    private const Meaning OtherSubjects =
        Meaning.Rider | Meaning.Category | Meaning.Unrelated | Meaning.Latitude | Meaning.Longitude;

    public Meaning[] Meanings { get; } = Array.ConvertAll(names, ColumnMeaning.Of);

    /// <summary>Times that name no end, such as "Date" beside "Start time" and "End time".</summary>
    public List<int> SharedTimes => CellsWhere(IsSharedTime);

    public List<int> Durations => map.CellsOf("duration", names) ?? CellsByRank(RankAsDuration);

    /// <summary>Without names that have an unknown word, such as "Pause duration".</summary>
    public List<int> SureDurations =>
        map.CellsOf("duration", names) ?? Durations.FindAll(cell => !Meanings[cell].HasAny(Meaning.Unknown));

    /// <summary>Columns whose names do not rule out that they hold a duration.</summary>
    public List<int> PossibleDurations => CellsWhere(meaning => !meaning.HasAny(OtherSubjects));

    /// <summary>Columns such as "User type", which may say that a trip was made by the staff.</summary>
    public List<int> RiderTypes =>
        CellsWhere(meaning =>
            meaning.HasAny(Meaning.Category) && meaning.HasAny(Meaning.Rider | Meaning.Trip | Meaning.Rental)
        );

    /// <summary>How many of a trip's two times and two stations have no column.</summary>
    public int CountMissing()
    {
        bool[] found =
        [
            Times(Meaning.Start).Count > 0 || SharedTimes.Count > 0,
            Times(Meaning.End).Count > 0 || Durations.Count > 0,
            Stations(Meaning.Start).Count > 0,
            Stations(Meaning.End).Count > 0,
        ];
        return found.Count(isFound => !isFound);
    }

    public List<int> Times(Meaning end) =>
        map.CellsOf(end == Meaning.Start ? "start" : "end", names) ?? CellsByRank(meaning => RankAsTime(meaning, end));

    public List<int> Stations(Meaning end)
    {
        if (map.CellsOf(end == Meaning.Start ? "from" : "to", names) is { } mapped)
            return mapped;
        var cells = CellsByRank(meaning => RankAsStation(meaning, end));
        // A name with an unknown word, such as "start station district", is used only if there is no better one.
        var sure = cells.FindAll(cell => !Meanings[cell].HasAny(Meaning.Unknown) || Meanings[cell].HasAny(Meaning.Id));
        if (sure.Count == 0)
            return cells;
        // A true column of stations has its like at the other end.
        var paired = sure.FindAll(cell => !IsDoubtful(cell, end) || Meanings.Contains(Meanings[cell] ^ Meaning.AnyEnd));
        return paired.Count > 0 ? paired : sure;
    }

    /// <summary>Whether a column of stations was chosen by a name with an unknown word, and not by the user.</summary>
    public bool IsDoubtful(int cell, Meaning end) =>
        Meanings[cell].HasAny(Meaning.Unknown) && map.CellsOf(end == Meaning.Start ? "from" : "to", names) is null;

    /// <param name="axis"><see cref="Meaning.Latitude"/> or <see cref="Meaning.Longitude"/>.</param>
    public int Coordinate(Meaning end, Meaning axis) =>
        Array.FindIndex(Meanings, meaning => meaning.HasFlag(end | axis) && !meaning.HasAny(Meaning.Rider));

    private static bool IsSharedTime(Meaning meaning) =>
        meaning.HasAny(Meaning.Time)
        && !meaning.HasAny(Meaning.AnyEnd | OtherSubjects | Meaning.AnyUnit | Meaning.Duration | Meaning.Unknown);

    private static int? RankAsDuration(Meaning meaning)
    {
        if (meaning.HasAny(Meaning.AnyEnd | OtherSubjects))
            return null;
        if (meaning.HasAny(Meaning.Duration))
            return meaning.HasAny(Meaning.Unknown) ? 2 : 0;
        if (meaning.HasAny(Meaning.Unknown | Meaning.Id))
            return null;
        // Such as "Minutes" or "Travel time".
        return meaning.HasAny(Meaning.AnyUnit) || meaning.HasFlag(Meaning.Trip | Meaning.Time) ? 1 : null;
    }

    private static int? RankAsTime(Meaning meaning, Meaning end)
    {
        if (!meaning.HasAny(end) || meaning.HasAny(OtherSubjects | Meaning.Id | Meaning.Name | Meaning.Duration))
            return null;
        var isDoubtful = meaning.HasAny(Meaning.Unknown | Meaning.Station);
        if (meaning.HasAny(Meaning.Time))
            return isDoubtful ? 2 : 0;
        // Such as "Departure".
        return isDoubtful ? null : 1;
    }

    private static int? RankAsStation(Meaning meaning, Meaning end)
    {
        if (!meaning.HasAny(end) || meaning.HasAny(OtherSubjects | Meaning.Time | Meaning.Duration | Meaning.AnyUnit))
            return null;
        if (meaning.HasAny(Meaning.Unknown))
        {
            if (!meaning.HasAny(Meaning.Station))
                return null;
            return meaning.HasAny(Meaning.Id) ? 4 : 5;
        }
        if (meaning.HasAny(Meaning.Id))
            return 0;
        if (meaning.HasAny(Meaning.Name))
            return 2;
        return meaning.HasAny(Meaning.Station) ? 1 : 3;
    }

    private List<int> CellsWhere(Func<Meaning, bool> fits) =>
        [.. Enumerable.Range(0, Meanings.Length).Where(cell => fits(Meanings[cell]))];

    /// <param name="rankOf">Gives 0 for the best names, and null for a name that does not fit at all.</param>
    private List<int> CellsByRank(Func<Meaning, int?> rankOf) =>
        [.. CellsWhere(meaning => rankOf(meaning) is not null).OrderBy(cell => rankOf(Meanings[cell]))];
}
