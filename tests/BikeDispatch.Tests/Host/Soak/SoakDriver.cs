using System.Text.Json.Nodes;
using BikeDispatch.Cities;
using BikeDispatch.Messages;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Tests.Host.Soak;

/// <summary>Follows the van's route on the street, and forgets to tap at one arrival in four.</summary>
internal sealed class SoakDriver(SoakStreet street, SoakService service, Random random)
{
    private const int StartingLoad = 5;

    private Moment? shiftEnd;
    private string place = Depot.Id;
    private Cargo cargo;
    private JsonNode? headingFor;

    /// <summary>The places where it finished a stop, in order.</summary>
    public List<string> Visits { get; } = [];

    public int BikesMovedWhileClosed { get; private set; }

    public int BrokenCollected { get; private set; }

    public bool IsOnDuty => shiftEnd is not null;

    /// <param name="view">The van as the service shows it now.</param>
    public async Task ActAsync(JsonNode view)
    {
        var stop = view["plan"]!["stops"]!.AsArray().FirstOrDefault();
        if (shiftEnd is null)
        {
            await StartIfDueAsync(view["shift"]);
        }
        else if (headingFor is not null)
        {
            // The plan has the newest numbers, if it is still for this stop.
            var asked = (string?)stop?["place"] == place ? stop! : headingFor;
            if (TimeOf(headingFor["arriveAt"]) <= street.Now)
                await WorkAsync(asked);
        }
        else if (street.Now >= shiftEnd)
        {
            shiftEnd = null;
            place = Depot.Id;
            await TapAsync(VanEventType.ShiftEnded);
        }
        else if (stop is not null && TimeOf(stop["departAt"]) <= street.Now)
        {
            headingFor = stop;
            place = (string)stop["place"]!;
            await TapAsync(VanEventType.Departed);
        }
    }

    private static Moment TimeOf(JsonNode? time) => Moment.Of(Instant.FromDateTimeOffset((DateTimeOffset)time!));

    private async Task StartIfDueAsync(JsonNode? shift)
    {
        if (shift is null || TimeOf(shift["from"]) > street.Now || TimeOf(shift["to"]) <= street.Now)
            return;
        shiftEnd = TimeOf(shift["to"]);
        cargo = new Cargo(StartingLoad);
        await TapAsync(VanEventType.ShiftStarted);
    }

    private async Task WorkAsync(JsonNode stop)
    {
        if (random.Next(4) > 0)
            await TapAsync(VanEventType.Arrived);
        var room = street.City.Vans[0].Capacity - cargo.RoomTaken;
        var bikes = Math.Clamp((int)stop["bikes"]!, -room, cargo.Bikes);
        if (place == Depot.Id)
        {
            cargo = new Cargo(cargo.Bikes - bikes);
        }
        else
        {
            var broken = Math.Clamp((int?)stop["broken"] ?? 0, 0, room + bikes);
            var (unloaded, collected) = street.Work(street.IndexOf(place), bikes, Math.Min(broken, room));
            cargo = new Cargo(cargo.Bikes - unloaded, cargo.Broken + collected);
            BikesMovedWhileClosed += street.IsClosed ? Math.Abs(unloaded) : 0;
            BrokenCollected += collected;
        }
        headingFor = null;
        Visits.Add(place);
        await TapAsync(VanEventType.Finished);
    }

    private Task TapAsync(VanEventType type) =>
        service.TellAsync(new VanEvent($"{Guid.NewGuid()}", street.Now.ToInstant(), "van-1", type, place, cargo));
}
