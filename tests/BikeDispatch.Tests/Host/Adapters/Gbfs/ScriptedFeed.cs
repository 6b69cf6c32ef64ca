using System.Text.Json.Nodes;
using BikeDispatch.Cities;
using BikeDispatch.Demand.Counts;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Runtime.Alerts;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Host.Storage.Recordings;
using BikeDispatch.Messages;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Tests.Host.Adapters.Gbfs;

/// <summary>One station of a <see cref="ScriptedFeed"/>.</summary>
internal sealed record ScriptedStation(string Id, string Name, double Lat)
{
    public const int Stands = 20;

    public string Id { get; set; } = Id;
    public string Name { get; set; } = Name;
    public int Bikes { get; set; } = 8;
    public int Disabled { get; set; }
    public bool IsListed { get; set; } = true;
    public bool HasStatus { get; set; } = true;

    /// <summary>Fields that replace or add to its row of station_information, as a JSON object.</summary>
    public string Information { get; set; } = "{}";

    /// <summary>The same, for station_status.</summary>
    public string Status { get; set; } = "{}";
}

/// <summary>The real service on a synthetic feed of five stations, which a test edits between polls.</summary>
internal sealed class ScriptedFeed : IAsyncDisposable
{
    private static readonly AlertKind[] FeedKinds =
    [
        AlertKind.FeedDown,
        AlertKind.FeedImplausible,
        AlertKind.FeedStuck,
    ];

    public PolledService Polled { get; } = new();

    public List<ScriptedStation> Stations { get; } =
    [
        new("1", "Abbey", 45.00),
        new("2", "Bridge", 45.01),
        new("3", "Castle", 45.02),
        new("4", "Dock", 45.03),
        new("5", "Elm", 45.04),
    ];

    public Snapshot Latest => Polled.Service.Latest;

    public IReadOnlyList<int> Bikes => Latest.Stations.Bikes;

    public IEnumerable<string> Ids => Latest.City.Stations.Select(station => station.Id);

    public IEnumerable<string> OutOfService => Latest.Stations.OutOfService.Select(Latest.City.IdOf);

    /// <summary>The stations on the van's route.</summary>
    public IEnumerable<string> Route =>
        Latest.Vans[0].Plan.Stops.Select(stop => Latest.City.IdOf(stop.Place)).Where(id => id != Depot.Id);

    public IEnumerable<AlertKind> Alerts =>
        Polled.Service.Part<AlertBoard>().Current().Select(alert => alert.Kind).Where(FeedKinds.Contains);

    /// <summary>Makes the city at 07:00, with a van that works until 23:30, and polls once.</summary>
    public async Task StartAsync(Action<string>? edit = null)
    {
        Publish("07:00");
        await Polled.StartAsync("Europe/Rome", edit: city =>
        {
            AddVan(city);
            edit?.Invoke(city);
        });
        await Polled.PollAsync();
    }

    public void SetBikes(params int[] bikes)
    {
        foreach (var (station, count) in Stations.Zip(bikes))
            station.Bikes = count;
    }

    public void Publish(string time, int day = 0)
    {
        var updated = Town.At(time, day).UnixSeconds;
        var listed = Stations.Where(station => station.IsListed);
        Polled.Information = PolledService.Document(updated, listed.Select(InformationOf));
        Polled.Status = PolledService.Document(updated, Stations.Where(station => station.HasStatus).Select(StatusOf));
    }

    public Task PollAsync(string time, int day = 0)
    {
        Publish(time, day);
        return Polled.PollAsync();
    }

    public Task OrderAsync(OverrideType type, string station, int? priority = null, string? van = null) =>
        Polled.SendAsync(
            new Override($"{Guid.NewGuid()}", Latest.Now!.Value.ToInstant(), type)
            {
                Place = station,
                Priority = priority,
                Van = van,
            }
        );

    /// <summary>What a fit on the journal would see.</summary>
    public CountHistory Recorded() =>
        Recording.Read(Polled.Data, Latest.City, NullLogger.Instance, TestContext.Current.CancellationToken);

    public ValueTask DisposeAsync() => Polled.DisposeAsync();

    private static void AddVan(string city)
    {
        var path = Path.Combine(city, "city.json");
        var settings = JsonNode.Parse(File.ReadAllText(path))!;
        settings["vans"] = JsonNode.Parse(
            """[{"id":"van-1","capacity":14,"shifts":[{"from":"07:00","to":"23:30"}]}]"""
        );
        File.WriteAllText(path, settings.ToJsonString());
    }

    private static JsonNode InformationOf(ScriptedStation station)
    {
        var row = JsonNode.Parse(station.Information)!.AsObject();
        row.TryAdd("station_id", station.Id);
        row.TryAdd("name", station.Name);
        row.TryAdd("lat", station.Lat);
        row.TryAdd("lon", 10);
        row.TryAdd("capacity", ScriptedStation.Stands);
        return row;
    }

    private static JsonNode StatusOf(ScriptedStation station)
    {
        var row = JsonNode.Parse(station.Status)!.AsObject();
        row.TryAdd("station_id", station.Id);
        row.TryAdd("num_bikes_available", station.Bikes);
        row.TryAdd("num_bikes_disabled", station.Disabled);
        row.TryAdd("num_docks_available", Math.Max(0, ScriptedStation.Stands - station.Bikes - station.Disabled));
        return row;
    }
}
