using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Dispatching;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Time;
using Dapper;
using Microsoft.Data.Sqlite;

namespace BikeDispatch.Host.Runtime.Days;

/// <summary>
/// Keeps the days' figures from what the dispatcher believes. It writes in the journal's transactions, so the two always agree and
/// a restart has nothing to count again. A status costs the same in a city of any size.
/// </summary>
internal sealed class DailyFiguresRecorder
{
    private readonly SqliteConnection sql;
    private readonly Forecast forecast;
    private readonly City city;
    private readonly long longestGap;
    private readonly int[] bikes;
    private readonly VanState[] vans;
    private Quarter? quarter;
    private Moment countedTo;

    public DailyFiguresRecorder(Database database, ServiceOptions options, Dispatcher dispatcher)
    {
        sql = database.Connection;
        forecast = options.Forecast;
        city = options.City;
        // The wall clock ticks every minute, so a long gap is time in which the service was down and knew nothing.
        longestGap = options.Clock == ClockSource.Wall ? DayRates.SlotSeconds : Seconds.PerDay;
        OutageTracker = new OutageTracker(sql, city);
        Stock = new StockToday(sql, city);
        bikes = new int[city.Stations.Count];
        vans = new VanState[city.Vans.Count];
        ReadVans(dispatcher);
        if (dispatcher.Now is { } now)
            StartAt(now, dispatcher);
    }

    public OutageTracker OutageTracker { get; }

    public StockToday Stock { get; }

    /// <summary>Called after each message that was applied.</summary>
    public void Record(Message message, Dispatcher dispatcher)
    {
        var now = dispatcher.Now!.Value;
        if (message is Reset)
            Forget(now);
        if (quarter is null || now - countedTo > longestGap)
        {
            StartAt(now, dispatcher);
            Stock.Add(now, bikes);
        }
        PassTo(now, dispatcher.Weather);
        switch (message)
        {
            case StationStatus status when city.TryFindPlace(status.Station, out var place):
                ReadStation(place, dispatcher);
                break;
            case VanEvent vanEvent when city.TryFindVan(vanEvent.Van, out var van):
                RecordWork(vanEvent, vans[van], dispatcher.Van(van));
                ReadStation(vans[van].Place, dispatcher);
                vans[van] = dispatcher.Van(van);
                ReadStation(vans[van].Place, dispatcher);
                break;
            case not VanPosition:
                ReadVans(dispatcher);
                StartAt(now, dispatcher);
                break;
        }
    }

    public void Save()
    {
        quarter?.Save(sql, city.Calendar);
        OutageTracker.Save();
    }

    /// <summary>A reset plays its day again, and the days after it.</summary>
    private void Forget(Moment now)
    {
        Save();
        quarter = null;
        sql.Execute(
            "DELETE FROM quarters WHERE start >= @UnixSeconds",
            new { city.Calendar.StartOf(city.Calendar.DateOf(now)).UnixSeconds }
        );
        OutageTracker.Clear();
        Stock.Clear();
    }

    private void StartAt(Moment now, Dispatcher dispatcher)
    {
        countedTo = now;
        OpenQuarter(dispatcher.Weather);
        for (var station = 0; station < bikes.Length; station++)
            ReadStation(station, dispatcher);
    }

    private void PassTo(Moment now, Weather weather)
    {
        while (countedTo < now)
        {
            var step = countedTo + (StockToday.StepSeconds - countedTo.UnixSeconds % StockToday.StepSeconds);
            var to = Moment.Min(now, Moment.Min(step, quarter!.End));
            quarter.Pass(to - countedTo);
            countedTo = to;
            if (to == step)
                Stock.Add(to, bikes);
            if (to == quarter.End)
                OpenQuarter(weather);
        }
    }

    private void OpenQuarter(Weather weather)
    {
        quarter?.Save(sql, city.Calendar);
        var outlook = forecast.From(city.Calendar.DateOf(countedTo), weather);
        quarter = new Quarter(outlook, (int)((countedTo - outlook.Start) / DayRates.SlotSeconds));
        for (var station = 0; station < bikes.Length; station++)
            quarter.Count(station, OutageTracker[station], 1);
    }

    private void ReadStation(int place, Dispatcher dispatcher)
    {
        if (place == city.DepotPlace)
            return;
        bikes[place] = dispatcher.Stock.Bikes(place);
        quarter!.Count(place, OutageTracker[place], -1);
        OutageTracker.Update(place, dispatcher.Stock, countedTo);
        quarter.Count(place, OutageTracker[place], 1);
    }

    private void ReadVans(Dispatcher dispatcher)
    {
        for (var van = 0; van < vans.Length; van++)
            vans[van] = dispatcher.Van(van);
    }

    /// <summary>A drive counts once it is over, and a bike when it is unloaded. An undo takes back what its event added.</summary>
    private void RecordWork(VanEvent message, VanState before, VanState after)
    {
        var sign = message.Type == VanEventType.Undone ? -1 : 1;
        var (from, to) = sign > 0 ? (before, after) : (after, before);
        var km = LastStoodAt(from) == LastStoodAt(to) ? 0 : city.Travel.Between(LastStoodAt(from), LastStoodAt(to)).Km;
        var atStop = to.Phase is VanPhase.Working or VanPhase.Waiting && message.Type != VanEventType.ShiftStarted;
        quarter!.AddWork(sign * km, atStop ? sign * Math.Max(0, from.Load - to.Load) : 0);

        static int LastStoodAt(VanState van) => van.Phase == VanPhase.Driving ? van.Origin : van.Place;
    }
}
