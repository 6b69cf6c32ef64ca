using System.Runtime.CompilerServices;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.Formats.Tables;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>Joins one end of each trip in a file to a station of the city.</summary>
internal sealed class TripEnd
{
    // Further than a bike's GPS errs, even rounded to two decimals, and too far to serve the same riders.
    private const double MovedKm = 1;

    private readonly IReadOnlyList<Station> stations;
    private readonly StationIndex index;
    private readonly StationColumns columns;
    private readonly int[] cells;
    private readonly bool[] holdsAliases;
    private readonly bool checksPlace;
    private readonly (string? Latitude, string? Longitude)[] knownNear;
    private bool moved;

    public TripEnd(IReadOnlyList<Station> stations, StationIndex index, TripLayout layout, StationColumns columns)
    {
        this.stations = stations;
        this.index = index;
        this.columns = columns;
        cells = columns.Cells;
        knownNear = new (string?, string?)[stations.Count];
        // One station's alias can be another's id, so the columns of both ends together decide which they hold.
        holdsAliases = new bool[cells.Length];
        for (var rank = 0; rank < cells.Length; rank++)
        {
            holdsAliases[rank] = index.FitsAliasesBetter(
                layout
                    .From.Cells.Skip(rank)
                    .Take(1)
                    .Concat(layout.To.Cells.Skip(rank).Take(1))
                    .SelectMany(layout.ValuesOf)
            );
        }

        if (columns.Latitude == Table.Absent || columns.Longitude == Table.Absent)
            return;
        // Positions are believed only if most agree with the city's.
        var joined = layout
            .Sample.Select(row => (Row: row, Station: Find(row[cells[0]], 0)))
            .Where(end => end.Station != Trip.UnknownStation)
            .ToList();
        checksPlace =
            2 * joined.Count(end => IsFar(end.Station, end.Row[columns.Latitude], end.Row[columns.Longitude]))
            < joined.Count;
    }

    /// <summary>The station's index, or <see cref="Trip.UnknownStation"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int StationIn(Table row)
    {
        moved = false;
        for (var rank = 0; rank < cells.Length; rank++)
        {
            var station = Find(row[cells[rank]], rank);
            if (station == Trip.UnknownStation)
                continue;
            // An id that has since gone to another station: the name still tells which was meant.
            if (
                cells[rank] != columns.Name
                && row[columns.Name] is { IsEmpty: false } name
                && !name.SequenceEqual(stations[station].Name)
                && index.FindByName(name) is not Trip.UnknownStation and var named
            )
            {
                station = named;
            }

            moved = checksPlace && IsFar(station, row[columns.Latitude], row[columns.Longitude]);
            if (!moved)
                return station;
        }
        return Trip.UnknownStation;
    }

    /// <summary>Counts the row under the reason for which <see cref="StationIn"/> has just found no station.</summary>
    public void CountUnknown(Table row, SkippedRows counts)
    {
        var text = columns.TextIn(row);
        counts.Add(
            text.IsEmpty ? "no station"
                : moved ? "a station that has moved"
                : "an unknown station",
            row.Line,
            text
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Find(ReadOnlySpan<char> text, int rank)
    {
        var mayBeName = cells[rank] == columns.Name;
        // Beside a column of ids, a name such as "12" is a name first.
        var station = mayBeName && rank > 0 ? index.FindByName(text) : Trip.UnknownStation;
        if (station == Trip.UnknownStation)
            station = index.Find(text, holdsAliases[rank]);
        return station == Trip.UnknownStation && mayBeName && rank == 0 ? index.FindByName(text) : station;
    }

    private bool IsFar(int station, ReadOnlySpan<char> latitude, ReadOnlySpan<char> longitude)
    {
        // Most rows repeat their station's position to the letter, which is far quicker to compare than to measure.
        ref var near = ref knownNear[station];
        if (
            (latitude.SequenceEqual(near.Latitude) && longitude.SequenceEqual(near.Longitude))
            || !NumberText.TryParse(latitude, out var lat)
            || !NumberText.TryParse(longitude, out var lon)
            || lat == 0
            || Math.Abs(lat) > 90
        )
        {
            return false;
        }

        if (new Position(lat, lon).KmTo(stations[station].Position) > MovedKm)
            return true;
        if (near.Latitude is null)
            near = (latitude.ToString(), longitude.ToString());
        return false;
    }
}
