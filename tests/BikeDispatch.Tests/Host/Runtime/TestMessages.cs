using BikeDispatch.Cities;
using BikeDispatch.Messages;

namespace BikeDispatch.Tests.Host.Runtime;

/// <summary>Messages about the <see cref="Town"/>, each with a new id.</summary>
internal static class TestMessages
{
    public static StationStatus Status(string time, string station, int bikes) =>
        new(NewId(), Town.At(time).ToInstant(), station, bikes);

    public static VanEvent Van(string time, VanEventType type, string place, int load) =>
        new(NewId(), Town.At(time).ToInstant(), "van-1", type, place, new Cargo(load));

    public static VanEvent Start() => Van("07:00", VanEventType.ShiftStarted, "depot", 5);

    public static ClockTick Clock(string time) => new(NewId(), Town.At(time).ToInstant());

    private static string NewId() => $"{Guid.NewGuid()}";
}
