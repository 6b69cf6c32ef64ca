using BikeDispatch.Demand;
using BikeDispatch.Time;
using Dapper;
using Microsoft.Data.Sqlite;
using NodaTime.Text;

namespace BikeDispatch.Host.Runtime.Days;

/// <summary>
/// The running figures of one of the forecast's slots. It keeps how many stations are empty and full and the riders that they
/// lose, so that neither a change at one station nor the passing of time needs a look at the others.
/// </summary>
internal sealed class Quarter(Outlook outlook, int slot)
{
    private int empty;
    private int full;
    private double lostPerSlot;
    private Unsaved unsaved;

    public Moment End => outlook.StartOf(slot + 1);

    /// <param name="sign">1 to count the spell from now on, -1 to stop.</param>
    public void Count(int station, Outage spell, int sign)
    {
        if (spell.EmptySince is not null)
        {
            empty = empty + sign;
            lostPerSlot = lostPerSlot + sign * outlook.Rentals(station)[slot];
        }
        if (spell.FullSince is not null)
        {
            full = full + sign;
            lostPerSlot = lostPerSlot + sign * outlook.Returns(station)[slot];
        }
    }

    public void Pass(long seconds)
    {
        unsaved.Seconds += seconds;
        unsaved.Empty += empty * seconds;
        unsaved.Full += full * seconds;
        unsaved.Lost += Math.Max(0, lostPerSlot) * seconds / DayRates.SlotSeconds;
    }

    public void AddWork(double km, int bikes)
    {
        unsaved.Km = unsaved.Km + km;
        unsaved.Bikes = unsaved.Bikes + bikes;
    }

    public void Save(SqliteConnection sql, CityCalendar calendar)
    {
        if (unsaved == default)
            return;
        var local = calendar.LocalTimeOf(outlook.StartOf(slot));
        sql.Execute(
            """
            INSERT INTO quarters (start, date, minute, seconds, seconds_empty, seconds_full, lost_requests, km, bikes_moved)
            VALUES (@start, @date, @minute, @Seconds, @Empty, @Full, @Lost, @Km, @Bikes)
            ON CONFLICT (start) DO UPDATE SET
                seconds = seconds + @Seconds, seconds_empty = seconds_empty + @Empty, seconds_full = seconds_full + @Full,
                lost_requests = lost_requests + @Lost, km = km + @Km, bikes_moved = bikes_moved + @Bikes
            """,
            new
            {
                start = outlook.StartOf(slot).UnixSeconds,
                date = LocalDatePattern.Iso.Format(local.Date),
                minute = local.Hour * 60 + local.Minute,
                unsaved.Seconds,
                unsaved.Empty,
                unsaved.Full,
                unsaved.Lost,
                unsaved.Km,
                unsaved.Bikes,
            }
        );
        unsaved = default;
    }

    private record struct Unsaved(long Seconds, long Empty, long Full, double Lost, double Km, int Bikes);
}
