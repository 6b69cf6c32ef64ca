using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.CityData;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.CityData.Gbfs;

namespace BikeDispatch.Host.Adapters.Gbfs;

/// <summary>One poll's row for each station of a city.</summary>
internal sealed class StationRows
{
    private readonly City city;
    private readonly StatusRow?[] rowByStation;
    private readonly HashSet<string> importedIds;
    private readonly bool coversMostStations;

    /// <param name="imported">The stations that are known to come from the feed.</param>
    public StationRows(List<StatusRow> rows, City city, IEnumerable<Station> imported)
    {
        this.city = city;
        importedIds = [.. imported.Select(station => station.Id)];
        rowByStation = MatchToStations(rows, city);
        var usable = rowByStation.Count(row => row is { Bikes: <= StationsFile.MostBikes } or { InService: false });
        if (usable == 0)
        {
            throw new InputException(
                $"The feed has no count for any station of {city.Name}. Check that --gbfs is this city's feed."
            );
        }
        coversMostStations = 2 * usable >= rowByStation.Length;
    }

    public IEnumerable<StatusRow> All => rowByStation.OfType<StatusRow>();

    public StatusRow? this[Place station] => rowByStation[station.Index];

    /// <summary>If a feed covers only a small part of a city, the other stations may report in another way.</summary>
    public bool IsMissingOrNotInstalled(Place station) =>
        this[station] is { } row ? !row.Installed : coversMostStations || importedIds.Contains(city.IdOf(station));

    /// <summary>Each station's first row. A spreadsheet may have turned its id 007 into 7.</summary>
    private static StatusRow?[] MatchToStations(List<StatusRow> rows, City city)
    {
        var matched = new StatusRow?[city.Stations.Count];
        var unmatched = new List<StatusRow>();
        foreach (var row in rows.Where(row => row.Id is not (null or Depot.Id)))
        {
            if (city.TryFindStation(row.Id!, out var station))
                matched[station.Index] ??= row;
            else
                unmatched.Add(row);
        }
        if (unmatched.Count == 0)
            return matched;

        var looseIds = new StationIndex([.. city.Stations.Select(station => station with { Aliases = [] })]);
        foreach (var row in unmatched)
        {
            var index = looseIds.Find(row.Id);
            if (index != Trip.UnknownStation)
                matched[index] ??= row;
        }
        return matched;
    }
}
