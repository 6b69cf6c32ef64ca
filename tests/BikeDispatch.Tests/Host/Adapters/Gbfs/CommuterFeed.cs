using BikeDispatch.Tests.Host.CityData.Import;
using BikeDispatch.Time;
using Microsoft.AspNetCore.Http;

namespace BikeDispatch.Tests.Host.Adapters.Gbfs;

/// <summary>
/// A synthetic feed on loopback that moves on by half an hour at each poll. Every station is half full at night. Each
/// morning ten riders leave "homes" for "offices", and each evening they come back.
/// </summary>
internal sealed class CommuterFeed : IAsyncDisposable
{
    public const int Commuters = 10;

    private const int Stands = 20;
    private const int PollSeconds = 30 * Seconds.PerMinute;
    private const int RidersPerPoll = 2;

    private readonly Lock gate = new();
    private LoopbackSite site = null!;
    private Moment now = Town.At("00:00") - 3 * PollSeconds;
    private Moment until = Town.At("00:00") - PollSeconds;

    public string Url => $"{site.Url}/gbfs.json";

    public string? TimeZone { get; set; } = "Europe/Rome";

    public List<(string Id, double Lat)> Stations { get; set; } =
    [("homes", 45.00), ("park", 45.01), ("offices", 45.02), ("lake", 45.03)];

    public bool IsDown { get; set; }

    /// <summary>If set, a request without this parameter <c>key</c> is refused.</summary>
    public string? Key { get; set; }

    /// <summary>Is given the number of a day. On those for which it is true, only a fifth of the riders come.</summary>
    public Func<int, bool> IsRainy { get; set; } = _ => false;

    public static async Task<CommuterFeed> StartAsync()
    {
        var feed = new CommuterFeed();
        feed.site = await LoopbackSite.StartAsync(feed.AnswerAsync);
        return feed;
    }

    public void PlayUntil(Moment moment)
    {
        lock (gate)
            until = moment;
    }

    public ValueTask DisposeAsync() => site.DisposeAsync();

    private Task AnswerAsync(HttpContext context)
    {
        if (IsDown || context.Request.Query["key"] != Key)
        {
            context.Response.StatusCode = IsDown ? 503 : 403;
            return Task.CompletedTask;
        }
        lock (gate)
        {
            var data = DataOf(context.Request.Path.Value);
            return context.Response.WriteAsync(
                System.Text.Json.JsonSerializer.Serialize(
                    new
                    {
                        last_updated = now.UnixSeconds,
                        ttl = 0,
                        data,
                    }
                )
            );
        }
    }

    private object DataOf(string? path)
    {
        switch (path)
        {
            case "/system_information":
                return new { name = "Synthetic commuters", timezone = TimeZone };
            case "/station_information":
                return new { stations = Stations.Select(station => InformationOf(station.Id, station.Lat)).ToList() };
            case "/station_status":
                now = Moment.Min(now + PollSeconds, until);
                return new { stations = Stations.Select(station => StatusOf(station.Id)).ToList() };
            default:
                string[] names = ["system_information", "station_information", "station_status"];
                return new { en = new { feeds = names.Select(name => new { name, url = $"/{name}" }) } };
        }
    }

    private static object InformationOf(string id, double lat) =>
        new
        {
            station_id = id,
            name = $"Station {id}",
            lat,
            lon = 10.0,
            capacity = Stands,
        };

    private object StatusOf(string id)
    {
        var atWork = RidersSince("07:00") - RidersSince("17:00");
        var bikes =
            Stands / 2
            + id switch
            {
                "homes" => -atWork,
                "offices" => atWork,
                _ => 0,
            };
        return new
        {
            station_id = id,
            num_bikes_available = bikes,
            num_docks_available = Stands - bikes,
        };
    }

    private int RidersSince(string time)
    {
        var day = NodaTime.Period.DaysBetween(Town.Wednesday, Town.Calendar.DateOf(now));
        var polls = (int)((now - Town.At(time, day)) / PollSeconds);
        return Math.Clamp(polls * RidersPerPoll, 0, IsRainy(day) ? Commuters / 5 : Commuters);
    }
}
