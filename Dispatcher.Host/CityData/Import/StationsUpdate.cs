using System.Globalization;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>
/// Brings stations.csv up to date. Only what the source has changed since the last import is applied, and only
/// where the operator has not changed the same thing.
/// </summary>
internal sealed class StationsUpdate
{
    private static readonly (Column Column, Func<Station, string> TextOf)[] Fields =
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

    private static readonly string[] ReasonsOfGone =
    [
        StationImport.NotInstalled,
        StationImport.NoInformation,
        StationImport.PlannedOrRetired,
    ];

    private readonly StationsText text;

    /// <param name="current">The stations in <paramref name="file"/>, in its order.</param>
    /// <param name="lastImported">What the source gave last time.</param>
    /// <param name="import">What the source gives today.</param>
    /// <param name="options">Say which new stations are wanted.</param>
    public StationsUpdate(
        InputFile file,
        IReadOnlyList<Station> current,
        IReadOnlyList<Station> lastImported,
        StationImport import,
        ImportOptions options
    )
    {
        text = new StationsText(file, [.. Fields.Select(field => field.Column)]);
        var oldById = lastImported.ToDictionary(station => station.Id);
        var newById = import.Stations.ToDictionary(station => station.Id);
        // A row that is faulty today, or that an option leaves out, does not mean that the station is gone.
        var faultyIds = import
            .Aside.Where(row => !ReasonsOfGone.Contains(row.Reason))
            .Select(row => row.Id)
            .ToHashSet();
        var faulty = lastImported.Where(station => !newById.ContainsKey(station.Id) && faultyIds.Contains(station.Id));
        Imported = [.. import.Stations, .. faulty];

        var sourceIds = SourceIdsOf(current, [.. lastImported, .. import.Stations]);
        var goneRows = new HashSet<List<string>>();
        foreach (var (station, id, row) in current.Zip(sourceIds, text.Rows))
        {
            // A row that the operator added stays as it is.
            if (!oldById.TryGetValue(id, out var old))
                continue;
            if (newById.TryGetValue(id, out var fresh))
            {
                if (ApplyChanges(row, station, old, fresh))
                    Changed.Add(station.Id);
            }
            else if (!faultyIds.Contains(id))
            {
                goneRows.Add(row);
                Removed.Add(station.Id);
            }
        }
        text.Rows.RemoveAll(goneRows.Contains);

        var idsInFile = sourceIds.ToHashSet();
        var deletedZones = ZonesDeletedByOperator(lastImported, idsInFile);
        var unwanted = IdsOfGroupsLeftOut(import.Stations, current, idsInFile, oldById);
        // A station that is listed twice may be in the file under its other id.
        unwanted.UnionWith(import.KeptIds.Where(ids => idsInFile.Contains(ids.Key)).Select(ids => ids.Value));
        foreach (var station in options.WantedIn(import).Where(station => !unwanted.Contains(station.Id)))
        {
            var isNew = !idsInFile.Contains(station.Id) && !oldById.ContainsKey(station.Id);
            if (!isNew || deletedZones.Contains(station.Zone))
                continue;
            Add(station);
            if (!newById.ContainsKey(station.Id))
                Imported.Add(station);
        }
    }

    public List<string> Added { get; } = [];

    public List<string> Removed { get; } = [];

    public List<string> Changed { get; } = [];

    /// <summary>What the next update compares its source with.</summary>
    public List<Station> Imported { get; }

    public bool Any => Added.Count + Removed.Count + Changed.Count > 0;

    /// <summary>The new stations.csv.</summary>
    public string Text => text.ToCsv();

    /// <summary>Each station's id as the source writes it. A spreadsheet may have turned 007 into 7.</summary>
    private static List<string> SourceIdsOf(IReadOnlyList<Station> current, List<Station> fromSource)
    {
        var known = fromSource
            .DistinctBy(station => station.Id)
            .Select(station => station with { Aliases = [] })
            .ToList();
        var index = new StationIndex(known);
        var ids = new List<string>();
        foreach (var station in current)
        {
            var found = index.Find(station.Id);
            ids.Add(found == Trip.UnknownStation ? station.Id : known[found].Id);
        }
        return ids;
    }

    /// <summary>The zones of the last import that have no station left in the file.</summary>
    private static HashSet<string?> ZonesDeletedByOperator(
        IReadOnlyList<Station> lastImported,
        HashSet<string> idsInFile
    ) =>
        lastImported
            .GroupBy(station => station.Zone)
            .Where(zone => zone.Key is not null && !zone.Any(station => idsInFile.Contains(station.Id)))
            .Select(zone => zone.Key)
            .ToHashSet();

    /// <summary>Of the groups with no station in the file, those offered before or beyond reach.</summary>
    private static HashSet<string> IdsOfGroupsLeftOut(
        List<Station> offered,
        IReadOnlyList<Station> current,
        HashSet<string> idsInFile,
        Dictionary<string, Station> oldById
    )
    {
        var groups = StationGroups.Towns(offered);
        var absent = groups.FindAll(group => !group.Exists(station => idsInFile.Contains(station.Id)));
        if (absent.Count == groups.Count)
            return [];
        return absent
            .Where(group =>
                group.Exists(station => oldById.ContainsKey(station.Id))
                || StationGroups.KmBetween(group, current) > StationGroups.FarthestKm
            )
            .SelectMany(group => group.Select(station => station.Id))
            .ToHashSet();
    }

    /// <returns>Whether the row has changed.</returns>
    private bool ApplyChanges(List<string> row, Station current, Station old, Station fresh)
    {
        var hasChanged = false;
        foreach (var (column, textOf) in Fields)
        {
            var sourceChanged = textOf(fresh) != textOf(old);
            var operatorChanged = textOf(current) != textOf(old);
            // The number of bikes changes all the time, and is only the opening stock.
            if (column == StationsFile.Bikes || !sourceChanged || operatorChanged)
                continue;
            text.Set(row, column, textOf(fresh));
            hasChanged = true;
        }
        return hasChanged;
    }

    private void Add(Station station)
    {
        var row = new List<string>();
        foreach (var (column, textOf) in Fields)
            text.Set(row, column, textOf(station));
        text.Rows.Add(row);
        Added.Add(station.Id);
    }
}
