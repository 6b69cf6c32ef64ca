using BikeDispatch.Cities;
using BikeDispatch.Dispatching;
using BikeDispatch.Fines;
using BikeDispatch.Time;
using Dapper;
using Microsoft.Data.Sqlite;

namespace BikeDispatch.Host.Runtime.Days;

/// <summary>
/// Each station's present outage. They are stored, so a restart does not start an alert's time again. A station
/// that is out of service is neither empty nor full.
/// </summary>
internal sealed class OutageTracker
{
    private readonly SqliteConnection sql;
    private readonly City city;
    private readonly Outage[] outages;
    private readonly HashSet<Place> unsaved = [];
    private Outage[]? lastCopy;

    public OutageTracker(SqliteConnection sql, City city)
    {
        this.sql = sql;
        this.city = city;
        outages = new Outage[city.Stations.Count];
        var rows = sql.Query<(string, long?, long?)>("SELECT station, empty_since, full_since FROM spells");
        foreach (var (id, emptySince, fullSince) in rows)
        {
            if (city.TryFindStation(id, out var station))
                outages[station.Index] = new Outage(MomentOf(emptySince), MomentOf(fullSince));
        }
    }

    public Outage this[Place station] => outages[station.Index];

    /// <summary>For a snapshot. The copy is made again only after a change.</summary>
    public IReadOnlyList<Outage> Copy()
    {
        lastCopy ??= [.. outages];
        return lastCopy;
    }

    public void Update(Place station, Dispatcher dispatcher, Moment now)
    {
        var isInService = !dispatcher.IsOutOfService(station);
        var isEmpty = isInService && dispatcher.Stock.Bikes(station) == 0;
        var isFull = isInService && dispatcher.Stock.FreeStands(station) == 0;
        Set(station, this[station].SeenAt(now, isEmpty, isFull));
    }

    public void Clear()
    {
        foreach (var station in city.StationPlaces)
            Set(station, default);
    }

    public void ForgetAfter(Moment now)
    {
        foreach (var station in city.StationPlaces.Where(station => this[station].Since > now))
            Set(station, default);
    }

    public void Save()
    {
        if (unsaved.Count == 0)
            return;
        var rows = unsaved.Select(station => new
        {
            id = city.IdOf(station),
            emptySince = this[station].EmptySince?.UnixSeconds,
            fullSince = this[station].FullSince?.UnixSeconds,
        });
        sql.Execute(
            "REPLACE INTO spells (station, empty_since, full_since) VALUES (@id, @emptySince, @fullSince)",
            rows
        );
        unsaved.Clear();
    }

    private static Moment? MomentOf(long? unixSeconds) => unixSeconds is null ? null : new Moment(unixSeconds.Value);

    private void Set(Place station, Outage outage)
    {
        if (outage == this[station])
            return;
        outages[station.Index] = outage;
        lastCopy = null;
        unsaved.Add(station);
    }
}
