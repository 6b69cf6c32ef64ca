using System.Globalization;
using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>
/// Brings stations.csv up to date. Only what the source has changed since the last import is applied, and only where the
/// operator has not changed the same thing.
/// </summary>
internal sealed class StationsUpdate
{
    private static readonly (Column Column, Func<Station, string> Of)[] Fields =
    [
        (StationsFile.Id, station => station.Id),
        (StationsFile.Name, station => station.Name),
        (StationsFile.Lat, station => station.Position.Lat.ToString(CultureInfo.InvariantCulture)),
        (StationsFile.Lon, station => station.Position.Lon.ToString(CultureInfo.InvariantCulture)),
        (StationsFile.Capacity, station => $"{station.Capacity}"),
        (StationsFile.Bikes, station => $"{station.Bikes}"),
        (StationsFile.Zone, station => station.Zone ?? ""),
        (StationsFile.Aliases, station => string.Join(StationsFile.AliasSeparator, station.Aliases)),
    ];

    private readonly List<string> header;
    private readonly List<Dictionary<int, string>> rows = [];
    private readonly int[] cells;

    /// <param name="current">The stations in <paramref name="file"/>, in its order.</param>
    /// <param name="imported">What the source gave last time.</param>
    public StationsUpdate(
        InputFile file,
        IReadOnlyList<Station> current,
        IReadOnlyList<Station> imported,
        StationImport intake
    )
    {
        using var table = Table.Open(
            file,
            Limits.StationsBytes,
            [.. Fields.Select(field => field.Column)],
            NullLogger.Instance
        );
        header = [.. table.Header.Names];
        cells = Array.ConvertAll(Fields, field => table.CellOf(field.Column));
        var before = imported.ToDictionary(station => station.Id);
        var now = intake.Stations.ToDictionary(station => station.Id);
        // A faulty row in today's source does not mean that the station is gone.
        var stillListed = intake
            .Aside.Where(row => row.Reason is not (StationImport.NotInstalled or StationImport.NoInformation))
            .Select(row => row.Id)
            .ToHashSet();
        Imported =
        [
            .. intake.Stations,
            .. imported.Where(station => !now.ContainsKey(station.Id) && stillListed.Contains(station.Id)),
        ];

        // A spreadsheet may have turned 007 into 7 while the operator edited the file.
        var index = new StationIndex([
            .. imported
                .Concat(intake.Stations)
                .DistinctBy(station => station.Id)
                .Select(station => station with { Name = station.Id, Aliases = [] }),
        ]);
        var ids = imported.Concat(intake.Stations).Select(station => station.Id).Distinct().ToList();
        var present = new HashSet<string>();
        foreach (var station in current)
        {
            table.Next();
            var row = Enumerable.Range(0, table.Header.Names.Length).ToDictionary(cell => cell, table.Text);
            var id = index.Find(station.Id) is >= 0 and var found ? ids[found] : station.Id;
            present.Add(id);
            var old = before.GetValueOrDefault(id);
            var fresh = now.GetValueOrDefault(id);
            if (old is not null && fresh is null && !stillListed.Contains(id))
            {
                Removed.Add(station.Id);
                continue;
            }
            rows.Add(row);
            if (old is not null && fresh is not null && Follow(row, station, old, fresh))
                Changed.Add(station.Id);
        }

        var unwantedZones = imported
            .GroupBy(station => station.Zone)
            .Where(zone => zone.Key is not null && !zone.Any(station => present.Contains(station.Id)))
            .Select(zone => zone.Key)
            .ToHashSet();
        foreach (
            var station in intake.Stations.Where(s =>
                !present.Contains(s.Id) && !before.ContainsKey(s.Id) && !unwantedZones.Contains(s.Zone)
            )
        )
        {
            rows.Add([]);
            for (var field = 0; field < Fields.Length; field++)
                Set(rows[^1], field, station);
            Added.Add(station.Id);
        }
    }

    public List<string> Added { get; } = [];

    public List<string> Removed { get; } = [];

    public List<string> Changed { get; } = [];

    /// <summary>What the next update is to compare its source with.</summary>
    public List<Station> Imported { get; }

    public bool Any => Added.Count + Removed.Count + Changed.Count > 0;

    public string Text =>
        string.Concat(
            rows.Select(row => header.Select((_, cell) => row.GetValueOrDefault(cell, "")))
                .Prepend(header)
                .Select(row => string.Join(',', row.Select(CsvText.Cell)) + "\n")
        );

    private bool Follow(Dictionary<int, string> row, Station station, Station old, Station fresh)
    {
        var changed = false;
        foreach (var (field, (column, of)) in Fields.Index())
        {
            if (column == StationsFile.Bikes || of(old) == of(fresh) || of(station) != of(old))
                continue;
            Set(row, field, fresh);
            changed = true;
        }
        return changed;
    }

    private void Set(Dictionary<int, string> row, int field, Station station)
    {
        var text = Fields[field].Of(station);
        if (cells[field] == Table.Absent && text.Length > 0)
        {
            cells[field] = header.Count;
            header.Add(Fields[field].Column.Name);
        }
        row[cells[field]] = text;
    }
}
