using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Dispatching;
using BikeDispatch.Fines;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Time;
using Dapper;
using Microsoft.Data.Sqlite;

namespace BikeDispatch.Host.Runtime.Days;

/// <summary>
/// Keeps the days' figures from what the dispatcher believes. It writes in the journal's transactions, so the two
/// always agree, and a restart has nothing to count again. A status costs the same in a city of any size.
/// </summary>
internal sealed class DailyFiguresRecorder
{
    private readonly SqliteConnection sql;
    private readonly Forecast forecast;
    private readonly City city;
    private readonly long longestGapSeconds;
    private readonly FineCounter fines;

    // The stations and vans as they were after the last message.
    private readonly int[] bikes;
    private readonly VanState[] vans;

    private SlotFigures? slot;
    private Moment countedTo;

    public DailyFiguresRecorder(Database database, Forecast forecast, ClockSource clock, Dispatcher dispatcher)
    {
        this.forecast = forecast;
        sql = database.Connection;
        city = forecast.City;
        // The wall clock ticks every minute, so a long gap is time in which the service was down and knew nothing.
        longestGapSeconds = clock == ClockSource.Wall ? DayRates.SlotSeconds : Seconds.PerDay;
        Outages = new OutageTracker(sql, city);
        fines = new FineCounter(city, (cluster, seconds) => slot!.AddFine(city.RuleOf(cluster).FineFor(seconds)));
        StockToday = new StockToday(sql, city);
        bikes = new int[city.Stations.Count];
        vans = new VanState[city.Vans.Count];
        ReadVans(dispatcher);
        if (dispatcher.Now is { } now)
            StartAt(now, dispatcher);
    }

    public OutageTracker Outages { get; }
    public StockToday StockToday { get; }

    /// <summary>Called after each message that was applied.</summary>
    public void Record(Message message, Dispatcher dispatcher)
    {
        var now = dispatcher.Now!.Value;
        if (message is Reset)
            ForgetFromDayOf(now);
        else if (now < countedTo)
            StartAgainAt(now);
        if (slot is null || now - countedTo > longestGapSeconds)
        {
            StartAt(now, dispatcher);
            StockToday.Add(now, bikes);
        }
        PassTo(now, dispatcher.Weather);

        switch (message)
        {
            case StationStatus status when city.TryFindPlace(status.Station, out var place):
                ReadStation(place, dispatcher);
                break;
            case VanEvent vanEvent when city.TryFindVan(vanEvent.Van, out var van):
                var before = vans[van.Value];
                var after = dispatcher.Van(van);
                vans[van.Value] = after;
                RecordWork(before, after, isUndo: vanEvent.Type == VanEventType.Undone);
                ReadStation(before.Report.Place, dispatcher);
                ReadStation(after.Report.Place, dispatcher);
                break;
            case not VanPosition:
                ReadVans(dispatcher);
                StartAt(now, dispatcher);
                break;
        }
    }

    public void Save()
    {
        SaveSlot();
        Outages.Save();
    }

    private void SaveSlot()
    {
        fines.CountTo(countedTo);
        slot?.Save(sql, city);
    }

    /// <summary>A reset plays its day again, and the days after it.</summary>
    private void ForgetFromDayOf(Moment now)
    {
        Save();
        slot = null;
        var midnight = city.Calendar.StartOf(city.Calendar.DateOf(now));
        sql.Execute("DELETE FROM quarters WHERE start >= @UnixSeconds", new { midnight.UnixSeconds });
        Outages.Clear();
        StockToday.Clear();
    }

    /// <summary>The clock was set back. No figure is deleted, because the new time may be the wrong one.</summary>
    private void StartAgainAt(Moment now)
    {
        Save();
        slot = null;
        Outages.ForgetAfter(now);
        StockToday.Clear();
    }

    private void StartAt(Moment now, Dispatcher dispatcher)
    {
        SaveSlot();
        countedTo = now;
        fines.SkipTo(now);
        OpenSlot(dispatcher.Weather);
        foreach (var station in city.StationPlaces)
            ReadStation(station, dispatcher);
    }

    private void PassTo(Moment now, Weather weather)
    {
        while (countedTo < now)
        {
            var nextSample = countedTo + (StockToday.StepSeconds - countedTo.UnixSeconds % StockToday.StepSeconds);
            var to = Moment.Min(now, Moment.Min(nextSample, slot!.End));
            slot.Pass(to - countedTo);
            countedTo = to;
            if (to == nextSample)
                StockToday.Add(to, bikes);
            if (to == slot.End)
            {
                SaveSlot();
                OpenSlot(weather);
            }
        }
    }

    private void OpenSlot(Weather weather)
    {
        var outlook = forecast.From(city.Calendar.DateOf(countedTo), weather);
        slot = new SlotFigures(outlook, (int)((countedTo - outlook.Start) / DayRates.SlotSeconds));
        foreach (var station in city.StationPlaces)
            slot.StartCounting(station, Outages[station]);
    }

    private void ReadStation(Place place, Dispatcher dispatcher)
    {
        if (place.IsDepot)
            return;
        bikes[place.Index] = dispatcher.Stock.Bikes(place);
        slot!.StopCounting(place, Outages[place]);
        Outages.Update(place, dispatcher, countedTo);
        slot.StartCounting(place, Outages[place]);
        fines.Set(place, Outages[place], countedTo);
    }

    private void ReadVans(Dispatcher dispatcher)
    {
        foreach (var van in city.VanIndices)
            vans[van.Value] = dispatcher.Van(van);
    }

    /// <summary>A drive counts once it is over, and a bike when it is unloaded. An undo takes both back.</summary>
    private void RecordWork(VanState before, VanState after, bool isUndo)
    {
        var from = before.Report.LastStoodAt;
        var to = after.Report.LastStoodAt;
        var km = isUndo ? -city.Travel.Between(to, from).Km : city.Travel.Between(from, to).Km;
        var unloaded = Math.Max(0, (isUndo ? before : after).UndoPoint?.Unloaded.Bikes ?? 0);
        slot!.AddWork(from == to ? 0 : km, isUndo ? -unloaded : unloaded);
    }
}
