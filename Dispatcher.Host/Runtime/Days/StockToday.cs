using System.Collections.Immutable;
using System.Text.Json;
using BikeDispatch.Cities;
using BikeDispatch.Time;
using Dapper;
using Microsoft.Data.Sqlite;

namespace BikeDispatch.Host.Runtime.Days;

/// <param name="Bikes">By station; <see cref="Unknown"/> for one that the city did not have yet.</param>
internal sealed record StockSample(Moment At, IReadOnlyList<int> Bikes)
{
    public const int Unknown = -1;
}

/// <summary>Every station's stock at fixed steps since midnight. Its size does not grow with the messages.</summary>
internal sealed class StockToday
{
    public const int StepSeconds = 5 * Seconds.PerMinute;

    private readonly SqliteConnection sql;
    private readonly City city;

    public StockToday(SqliteConnection sql, City city)
    {
        this.sql = sql;
        this.city = city;
        int[] bikes = [.. city.Stations.Select(_ => StockSample.Unknown)];
        var rows = sql.Query<(long, string)>("SELECT at, bikes FROM stock_today ORDER BY at", buffered: false);
        foreach (var (at, changes) in rows)
        {
            foreach (var (id, count) in JsonSerializer.Deserialize<Dictionary<string, int>>(changes)!)
            {
                if (city.TryFindStation(id, out var station))
                    bikes[station.Index] = count;
            }
            Samples = Samples.Add(new StockSample(new Moment(at), [.. bikes]));
        }
    }

    public ImmutableList<StockSample> Samples { get; private set; } = [];

    public void Add(Moment at, int[] bikes)
    {
        if (Samples is [var first, ..] && city.Calendar.DateOf(first.At) != city.Calendar.DateOf(at))
            Clear();
        var last = Samples.IsEmpty ? null : Samples[^1];
        if (last?.At >= at)
            return;

        var changed = city.StationPlaces.Where(station => bikes[station.Index] != last?.Bikes[station.Index]);
        var json = JsonSerializer.Serialize(changed.ToDictionary(city.IdOf, station => bikes[station.Index]));
        sql.Execute("INSERT INTO stock_today (at, bikes) VALUES (@UnixSeconds, @json)", new { at.UnixSeconds, json });
        Samples = Samples.Add(new StockSample(at, [.. bikes]));
    }

    public void Clear()
    {
        sql.Execute("DELETE FROM stock_today");
        Samples = [];
    }
}
