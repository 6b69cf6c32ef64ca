using BikeDispatch.Cities;
using BikeDispatch.Dispatching;
using BikeDispatch.Time;
using Dapper;
using Microsoft.Data.Sqlite;

namespace BikeDispatch.Host.Runtime.Days;

/// <summary>Since when a station has been empty, or full. One that is out of service is neither.</summary>
internal readonly record struct Outage(Moment? EmptySince, Moment? FullSince);

/// <summary>Each station's present spell. They are stored, so that a restart does not start an alert's time again.</summary>
internal sealed class OutageTracker
{
    private readonly SqliteConnection sql;
    private readonly City city;
    private readonly Outage[] spells;
    private readonly HashSet<int> unsaved = [];
    private Outage[]? copy;

    public OutageTracker(SqliteConnection sql, City city)
    {
        this.sql = sql;
        this.city = city;
        spells = new Outage[city.Stations.Count];
        foreach (
            var (id, empty, full) in sql.Query<(string, long?, long?)>(
                "SELECT station, empty_since, full_since FROM spells"
            )
        )
        {
            if (city.TryFindPlace(id, out var station) && station != city.DepotPlace)
            {
                spells[station] = new Outage(
                    empty is null ? null : new Moment(empty.Value),
                    full is null ? null : new Moment(full.Value)
                );
            }
        }
    }

    public Outage this[int station] => spells[station];

    public IReadOnlyList<Outage> Copy() => copy ??= [.. spells];

    public void Update(int station, Stock stock, Moment now)
    {
        var was = spells[station];
        var serves = !stock.IsOutOfService(station);
        Set(
            station,
            new Outage(
                serves && stock.Bikes(station) == 0 ? was.EmptySince ?? now : null,
                serves && stock.FreeStands(station) == 0 ? was.FullSince ?? now : null
            )
        );
    }

    public void Clear()
    {
        for (var station = 0; station < spells.Length; station++)
            Set(station, default);
    }

    public void Save()
    {
        if (unsaved.Count == 0)
            return;
        sql.Execute(
            "REPLACE INTO spells (station, empty_since, full_since) VALUES (@Id, @empty, @full)",
            unsaved.Select(station => new
            {
                city.Stations[station].Id,
                empty = spells[station].EmptySince?.UnixSeconds,
                full = spells[station].FullSince?.UnixSeconds,
            })
        );
        unsaved.Clear();
    }

    private void Set(int station, Outage spell)
    {
        if (spell == spells[station])
            return;
        spells[station] = spell;
        copy = null;
        unsaved.Add(station);
    }
}
