using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Fines;
using BikeDispatch.Time;
using Dapper;
using Microsoft.Data.Sqlite;
using NodaTime.Text;

namespace BikeDispatch.Host.Runtime.Days;

/// <summary>
/// The running figures of one quarter of an hour. It keeps how many stations are empty and full, and the riders that
/// they lose. So neither a change at one station nor the passing of time needs a look at the others.
/// </summary>
internal sealed class SlotFigures(Outlook outlook, int slot)
{
    private int stationsEmpty;
    private int stationsFull;
    private double lostPerSlot;
    private Totals unsaved;

    public Moment End => outlook.StartOf(slot + 1);

    public void StartCounting(Place station, Outage outage) => Count(station, outage, sign: 1);

    public void StopCounting(Place station, Outage outage) => Count(station, outage, sign: -1);

    public void Pass(long seconds)
    {
        unsaved.Seconds += seconds;
        unsaved.SecondsEmpty += stationsEmpty * seconds;
        unsaved.SecondsFull += stationsFull * seconds;
        unsaved.LostRequests += Math.Max(0, lostPerSlot) * seconds / DayRates.SlotSeconds;
    }

    public void AddWork(double km, int bikes)
    {
        unsaved.Km += km;
        unsaved.BikesMoved += bikes;
    }

    public void AddFine(double fine) => unsaved.Fines += fine;

    public void Save(SqliteConnection sql, City city)
    {
        if (unsaved == default)
            return;
        var local = city.Calendar.LocalTimeOf(outlook.StartOf(slot));
        sql.Execute(
            """
            INSERT INTO quarters
                (start, date, minute, seconds, seconds_empty, seconds_full, lost_requests, km, bikes_moved, fines)
            VALUES
                (@start, @date, @minute, @Seconds, @SecondsEmpty, @SecondsFull, @LostRequests, @Km, @BikesMoved, @fines)
            ON CONFLICT (start) DO UPDATE SET
                seconds = seconds + @Seconds,
                seconds_empty = seconds_empty + @SecondsEmpty,
                seconds_full = seconds_full + @SecondsFull,
                lost_requests = lost_requests + @LostRequests,
                km = km + @Km,
                bikes_moved = bikes_moved + @BikesMoved,
                fines = coalesce(fines + @fines, fines, @fines)
            """,
            new
            {
                start = outlook.StartOf(slot).UnixSeconds,
                date = LocalDatePattern.Iso.Format(local.Date),
                minute = local.Hour * 60 + local.Minute,
                unsaved.Seconds,
                unsaved.SecondsEmpty,
                unsaved.SecondsFull,
                unsaved.LostRequests,
                unsaved.Km,
                unsaved.BikesMoved,
                fines = city.Definition.ServiceRules.Count > 0 ? unsaved.Fines : (double?)null,
            }
        );
        unsaved = default;
    }

    private void Count(Place station, Outage outage, int sign)
    {
        if (outage.EmptySince is not null)
        {
            stationsEmpty += sign;
            lostPerSlot += sign * outlook.Rentals(station)[slot];
        }
        if (outage.FullSince is not null)
        {
            stationsFull += sign;
            lostPerSlot += sign * outlook.Returns(station)[slot];
        }
    }

    private record struct Totals(
        long Seconds,
        long SecondsEmpty,
        long SecondsFull,
        double LostRequests,
        double Km,
        int BikesMoved,
        double Fines
    );
}
