using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Dispatching;
using BikeDispatch.Messages;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Tests.Core.Dispatching;

/// <summary>
/// Makes every kind of message and order for the <see cref="Town"/>, with no regard for what makes sense. Half of the
/// vans' events follow the plan, so that vans also get somewhere.
/// </summary>
internal sealed class RandomMessages(int seed)
{
    private static readonly string[] Places = ["A", "B", "C", "D", Depot.Id];

    private readonly Random random = new(seed);
    private Moment now = Town.At("06:30");
    private int made;

    public bool OneIn(int times) => random.Next(times) == 0;

    public ClockTick Clock() => new(NextId(), now.ToInstant());

    public Message Next(Dispatcher dispatcher)
    {
        now += OneIn(25) ? random.Next(6 * Seconds.PerHour) : random.Next(6 * Seconds.PerMinute);
        // Some senders' clocks are behind, and some ahead.
        var at = (OneIn(15) ? now + random.Next(-Seconds.PerHour, Seconds.PerHour) : now).ToInstant();
        var van = Pick(dispatcher.City.VanIndices);
        return random.Next(100) switch
        {
            < 12 => Clock(),
            < 27 => Status(at),
            < 65 => Event(at, dispatcher, van),
            < 70 => new VanPosition(
                NextId(),
                at,
                dispatcher.City.IdOf(van),
                new Position(45 + random.NextDouble() / 5, 10)
            ),
            < 99 => Order(at, dispatcher.City.IdOf(van)),
            _ => new Reset(NextId(), at),
        };
    }

    private T Pick<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    private T Pick<T>()
        where T : struct, Enum => Pick(Enum.GetValues<T>());

    private string NextId()
    {
        made++;
        return $"m{made}";
    }

    private Instant HoursFromNow(int least, int most) =>
        (now + random.Next(least * Seconds.PerHour, most * Seconds.PerHour)).ToInstant();

    private StationStatus Status(Instant at) =>
        new(NextId(), at, Pick(Places), Bikes: OneIn(20) ? Payload.MaxCount : random.Next(13))
        {
            FreeStands = OneIn(2) ? null : random.Next(11),
            Cause = OneIn(2) ? null : Pick<StatusCause>(),
            InService = !OneIn(12),
            Broken = OneIn(4) ? random.Next(5) : 0,
        };

    private VanEvent Event(Instant at, Dispatcher dispatcher, VanIndex van)
    {
        var report = dispatcher.Van(van).Report;
        var type = Pick<VanEventType>();
        var place = Pick(Places);
        var cargo = new Cargo(random.Next(9), Broken: OneIn(4) ? random.Next(4) : 0);
        if (OneIn(2) && dispatcher.PlanOf(van).FirstStop is { } stop)
        {
            type = report.Phase switch
            {
                VanPhase.OffDuty => VanEventType.ShiftStarted,
                VanPhase.Driving => VanEventType.Arrived,
                VanPhase.Working => OneIn(2) ? VanEventType.Moved : VanEventType.Finished,
                _ => VanEventType.Departed,
            };
            place = dispatcher.City.IdOf(stop.Place);
            cargo = type == VanEventType.Departed ? report.Cargo : cargo;
        }
        return new VanEvent(NextId(), at, dispatcher.City.IdOf(van), type, place, cargo)
        {
            SkipReason = type == VanEventType.Skipped ? Pick<SkipReason>() : null,
            Undoes = type == VanEventType.Undone ? report.LastEventId ?? "nothing" : null,
            Kept = type == VanEventType.ShiftEnded ? random.Next(3) : 0,
            Until = type == VanEventType.ShiftStarted && OneIn(2) ? HoursFromNow(0, 4) : null,
        };
    }

    private Override Order(Instant at, string van)
    {
        var order = new Override(NextId(), at, OneIn(3) ? OverrideType.SendNext : Pick<OverrideType>());
        return order.Type switch
        {
            OverrideType.SendNext => order with
            {
                Van = van,
                Place = Pick(Places),
                Bikes = OneIn(2) ? null : random.Next(-12, 13),
            },
            OverrideType.CancelNext or OverrideType.EndShift => order with { Van = van },
            OverrideType.CloseStation => order with
            {
                Place = Pick(Places),
                Until = OneIn(4) ? null : HoursFromNow(-1, 2),
            },
            OverrideType.OpenStation => order with { Place = Pick(Places) },
            OverrideType.SetPriority => order with { Place = Pick(Places), Priority = random.Next(1, 11) },
            OverrideType.AddShift => order with { Van = van, From = HoursFromNow(-1, 5), To = HoursFromNow(0, 8) },
            OverrideType.SetWeather => order with { Weather = Pick<Weather>() },
            OverrideType.Note => order with { Van = van, Text = OneIn(2) ? "" : "Call in" },
            _ => throw new NotSupportedException($"Add {order.Type} here."),
        };
    }
}
