using System.Runtime.CompilerServices;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>Finds the city's station for one end of each trip in a file.</summary>
/// <remarks>A <c>rank</c> is an index into <see cref="StationColumns.Cells"/>.</remarks>
internal sealed class StationMatcher
{
    // More than the error of a bike's GPS, even rounded to two decimals, and too far to serve the same riders.
    private const double MovedKm = 1;

    private readonly IReadOnlyList<Station> stations;
    private readonly StationIndex index;
    private readonly StationColumns columns;
    private readonly int[] cells;
    private readonly bool[] holdsAliases;
    private readonly DecoratedStations[] decorated;
    private readonly bool[] isIgnored;
    private readonly bool checksPositions;
    private readonly (string? Latitude, string? Longitude)[] acceptedPositions;
    private bool stationHasMoved;

    public StationMatcher(
        IReadOnlyList<Station> stations,
        StationIndex index,
        TripLayout layout,
        StationColumns columns
    )
    {
        this.stations = stations;
        this.index = index;
        this.columns = columns;
        cells = columns.Cells;
        acceptedPositions = new (string?, string?)[stations.Count];
        holdsAliases = [.. Enumerable.Range(0, cells.Length).Select(rank => HoldsAliases(layout, rank))];
        decorated = [.. cells.Select(cell => new DecoratedStations(index, [.. layout.ValuesOf(cell)]))];
        isIgnored = new bool[cells.Length];
        for (var rank = 0; rank < cells.Length; rank++)
            isIgnored[rank] = IsDoubtful(rank) && IsContradicted(layout.Sample, rank);
        var firstRank = Array.IndexOf(isIgnored, value: false);
        checksPositions = firstRank >= 0 && NearMinusFar(layout.Sample, firstRank) > 0;
    }

    private string? Affix => decorated.Where((_, rank) => !isIgnored[rank]).FirstOrDefault()?.Affix;

    /// <summary>The station's index, or <see cref="Trip.UnknownStation"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int StationIn(Table row)
    {
        stationHasMoved = false;
        for (var rank = 0; rank < cells.Length; rank++)
        {
            var station = Find(row[cells[rank]], rank);
            if (station == Trip.UnknownStation)
                continue;
            if (cells[rank] != columns.Name)
                station = CorrectByName(station, row[columns.Name]);
            stationHasMoved = checksPositions && IsFar(station, row[columns.Latitude], row[columns.Longitude]);
            if (!stationHasMoved)
                return station;
        }
        return Trip.UnknownStation;
    }

    public static void WarnOfAffixes(InputFile file, StationMatcher origin, StationMatcher destination, ILogger log)
    {
        foreach (var affix in new[] { origin.Affix, destination.Affix }.OfType<string>().Distinct())
        {
            log.Warn(
                $"{file.Name}: in ids of the form {Spelling.Quote(affix)}, the number is taken as the station's id. "
                    + "If it is not, add these ids to the stations' aliases."
            );
        }
    }

    /// <summary>Counts the row under the reason for which <see cref="StationIn"/> has just found no station.</summary>
    public void CountUnknown(Table row, SkippedRows counts)
    {
        var text = columns.TextIn(row);
        var shown = row.HasTooFewCells ? default : text;
        if (text.IsEmpty)
            counts.Add("no station", row.Line);
        else
            counts.Add(stationHasMoved ? "a station that has moved" : "an unknown station", row.Line, shown);
    }

    /// <summary>One station's alias can be another's id, so the columns of both ends decide together.</summary>
    private bool HoldsAliases(TripLayout layout, int rank)
    {
        var values = new List<string>();
        foreach (var end in new[] { layout.From, layout.To })
        {
            if (rank < end.Cells.Length)
                values.AddRange(layout.ValuesOf(end.Cells[rank]));
        }
        return index.FitsAliasesBetter(values);
    }

    private bool IsDoubtful(int rank) =>
        columns.DoubtfulCells.Contains(cells[rank]) || decorated[rank].Affix is not null;

    /// <summary>Any column of small numbers fits some ids. The other columns show whether it means them.</summary>
    private bool IsContradicted(List<string[]> sample, int rank)
    {
        var sureRanks = Enumerable.Range(0, cells.Length).Where(other => !IsDoubtful(other)).ToList();
        var agreements = 0;
        foreach (var row in sample.Where(row => !MissingValue.Matches(row[cells[rank]])))
        {
            var meant = sureRanks
                .Select(other => Find(row[cells[other]], other))
                .FirstOrDefault(station => station != Trip.UnknownStation, Trip.UnknownStation);
            if (meant != Trip.UnknownStation)
                agreements += Find(row[cells[rank]], rank) == meant ? 1 : -1;
        }
        return agreements == 0 ? NearMinusFar(sample, rank) < 0 : agreements < 0;
    }

    /// <summary>Above 0 if most of the file's positions agree with the city's. Only then are they trusted.</summary>
    private int NearMinusFar(List<string[]> sample, int rank)
    {
        if (columns.Latitude == Table.Absent || columns.Longitude == Table.Absent)
            return 0;
        var near = 0;
        var far = 0;
        foreach (var row in sample)
        {
            var station = Find(row[cells[rank]], rank);
            if (station == Trip.UnknownStation)
                continue;
            if (IsFar(station, row[columns.Latitude], row[columns.Longitude]))
                far++;
            else
                near++;
        }
        return near - far;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Find(ReadOnlySpan<char> text, int rank)
    {
        if (isIgnored[rank])
            return Trip.UnknownStation;
        var station = FindWhole(text, rank);
        return station == Trip.UnknownStation ? decorated[rank].Find(text) : station;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FindWhole(ReadOnlySpan<char> text, int rank)
    {
        if (cells[rank] != columns.Name)
            return index.Find(text, holdsAliases[rank]);
        if (rank == 0)
        {
            var byId = index.Find(text, holdsAliases[rank]);
            return byId == Trip.UnknownStation ? index.FindByName(text) : byId;
        }
        // There is a column of ids too, so a name such as "12" is tried as a name first.
        var byName = index.FindByName(text);
        return byName == Trip.UnknownStation ? index.Find(text, holdsAliases[rank]) : byName;
    }

    /// <summary>An id may have been given to another station since. The name still tells which was meant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CorrectByName(int station, ReadOnlySpan<char> name)
    {
        if (name.IsEmpty || name.SequenceEqual(stations[station].Name))
            return station;
        var byName = index.FindByName(name);
        return byName == Trip.UnknownStation ? station : byName;
    }

    private bool IsFar(int station, ReadOnlySpan<char> latitude, ReadOnlySpan<char> longitude)
    {
        // Most rows repeat the same text, and comparing it is much quicker than measuring a distance.
        var accepted = acceptedPositions[station];
        if (latitude.SequenceEqual(accepted.Latitude) && longitude.SequenceEqual(accepted.Longitude))
            return false;
        if (!NumberText.TryParse(latitude, out var lat) || !NumberText.TryParse(longitude, out var lon))
            return false;
        if (lat == 0 || Math.Abs(lat) > 90)
            return false;
        if (new Position(lat, lon).KmTo(stations[station].Position) > MovedKm)
            return true;
        if (accepted.Latitude is null)
            acceptedPositions[station] = (latitude.ToString(), longitude.ToString());
        return false;
    }
}
