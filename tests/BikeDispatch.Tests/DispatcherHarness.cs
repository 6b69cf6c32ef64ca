using BikeDispatch.Cities;
using BikeDispatch.Dispatching;
using BikeDispatch.Messages;
using BikeDispatch.Plans;

namespace BikeDispatch.Tests;

/// <summary>Talks to a town's dispatcher in local times, and reads its plans as timetables.</summary>
internal sealed class DispatcherHarness(Dispatcher dispatcher)
{
    private int sent;

    public Dispatcher Dispatcher => dispatcher;

    public Outcome Status(
        string time,
        string station,
        int bikes,
        StatusCause? cause = null,
        int? freeStands = null,
        long? seq = null
    ) =>
        dispatcher.Apply(
            new StationStatus(NextId(), Town.At(time).ToInstant(), station, bikes, freeStands, cause) { Seq = seq }
        );

    public Outcome Close(string time, string station, int bikes) =>
        dispatcher.Apply(new StationStatus(NextId(), Town.At(time).ToInstant(), station, bikes) { InService = false });

    public Outcome Van(string time, VanEventType type, string place, int load, string van = "van-1", int day = 0) =>
        dispatcher.Apply(new VanEvent(NextId(), Town.At(time, day).ToInstant(), van, type, place, new Cargo(load)));

    public Outcome Clock(string time, int day = 0) =>
        dispatcher.Apply(new ClockTick(NextId(), Town.At(time, day).ToInstant()));

    /// <summary>By way of the wire, so that the message's JSON is tested too.</summary>
    public Outcome Send(Message message)
    {
        var topics = new Topics();
        var read = MessageJson.Read(topics.Parse(topics.Of(message)), MessageJson.ToBytes(message, Town.Calendar.Zone));
        Assert.Equal(message, read.Message);
        return dispatcher.Apply(read.Message!);
    }

    public DispatcherHarness Start(string time = "07:00", int load = 5, string van = "van-1")
    {
        Assert.Equal(AckStatus.Applied, Van(time, VanEventType.ShiftStarted, "depot", load, van).Status);
        return this;
    }

    public int Bikes(string place) => dispatcher.Stock.Bikes(Town.Place(place));

    /// <summary>Each stop with its arrival and the bikes to unload, like <c>A 07:05 -4 → depot 15:00</c>.</summary>
    public string Plan(int van = 0) => string.Join(" → ", dispatcher.Plans[van].Stops.Select(Describe));

    public string Places(int van = 0) =>
        string.Join(" ", dispatcher.Plans[van].Stops.Select(stop => dispatcher.City.IdOf(stop.Place)));

    private string Describe(Stop stop)
    {
        var arrival = Town.Calendar.LocalTimeOf(stop.ArriveAt);
        return $"{dispatcher.City.IdOf(stop.Place)} {arrival:HH:mm}{stop.Bikes: +0; -0;''}";
    }

    private string NextId()
    {
        sent++;
        return $"m{sent}";
    }
}
