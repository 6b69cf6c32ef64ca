using System.Globalization;
using System.Text;
using System.Text.Json.Serialization;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.Storage;
using BikeDispatch.Time;
using Dapper;
using Microsoft.Data.Sqlite;
using NodaTime;
using NodaTime.Text;

namespace BikeDispatch.Host.Runtime.Days;

/// <param name="Fines">Absent unless the city has service rules, and had some on that day.</param>
internal sealed record DayView(
    DateOnly Date,
    double HoursEmpty,
    double HoursFull,
    double LostRequests,
    double Km,
    double BikesMoved,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Fines = null
);

internal sealed record DaysView(DayView Today, DayView? Usual, IReadOnlyList<DayView> Past)
{
    /// <summary>Today and the past days, newest first.</summary>
    public string ToCsv()
    {
        var csv = new StringBuilder("date,hours_empty,hours_full,lost_requests,km,bikes_moved");
        var hasFines = Today.Fines is not null;
        csv.Append(hasFines ? ",fines\n" : "\n");
        foreach (var day in Past.Prepend(Today))
        {
            csv.Append(
                CultureInfo.InvariantCulture,
                $"{day.Date:O},{day.HoursEmpty},{day.HoursFull},{day.LostRequests},{day.Km},{day.BikesMoved}"
            );
            if (hasFines)
                csv.Append(CultureInfo.InvariantCulture, $",{day.Fines}");
            csv.Append('\n');
        }
        return csv.ToString();
    }
}

/// <summary>Reads the days' figures, on connections of its own so that the writer never waits for it.</summary>
internal sealed class DailyFiguresReader(StorageOptions storage)
{
    private const int UsualDays = 10;
    private const int UsualWithinDays = 70;

    /// <summary>A day of which the service saw less would make the usual day look better than it is.</summary>
    private const double LeastShareSeen = 0.9;

    public DaysView Read(City city, Moment now)
    {
        var local = city.Calendar.LocalTimeOf(now);
        using var sql = Database.OpenReader(storage.DataFolder);
        var days = SumByDay(sql, from: default, untilSecond: Seconds.PerDay).ToList();
        var today = Mean([days.Find(day => day.Date == local.Date)], local.Date);
        var usual = UsualDay(sql, city.Calendar, local);
        var past = days.Where(day => day.Date < local.Date).Select(day => Mean([day], day.Date));
        if (city.Definition.ServiceRules.Count > 0)
            return new DaysView(today with { Fines = today.Fines ?? 0 }, usual, [.. past]);
        return new DaysView(
            WithoutFines(today),
            usual is null ? null : WithoutFines(usual),
            [.. past.Select(WithoutFines)]
        );

        static DayView WithoutFines(DayView day) => day with { Fines = null };
    }

    public double FinesToday(CityCalendar calendar, Moment now)
    {
        var date = calendar.DateOf(now);
        using var sql = Database.OpenReader(storage.DataFolder);
        var days = SumByDay(sql, calendar.StartOf(date), untilSecond: Seconds.PerDay);
        return days.FirstOrDefault(day => day.Date == date).Fines ?? 0;
    }

    /// <summary>The mean of recent days of the same kind, up to the same time of day.</summary>
    private static DayView? UsualDay(SqliteConnection sql, CityCalendar calendar, LocalDateTime now)
    {
        var secondOfDay = now.TickOfDay / NodaConstants.TicksPerSecond;
        var from = calendar.StartOf(now.Date.PlusDays(-UsualWithinDays));
        var alike = SumByDay(sql, from, secondOfDay)
            .Where(day => day.Date < now.Date && calendar.KindOf(day.Date) == calendar.KindOf(now.Date))
            .Where(day => day.SecondsSeen >= LeastShareSeen * secondOfDay)
            .Take(UsualDays)
            .ToList();
        return alike.Count == 0 ? null : Mean(alike, now.Date);
    }

    /// <summary>Each day up to a time of day, newest first. The quarter that holds that time counts in part.</summary>
    private static IEnumerable<DayTotals> SumByDay(SqliteConnection sql, Moment from, long untilSecond)
    {
        var rows = sql.Query<(
            string Date,
            double Seen,
            double Empty,
            double Full,
            double Lost,
            double Km,
            double Bikes,
            double? Fines
        )>(
            """
            SELECT date, total(seconds * share), total(seconds_empty * share), total(seconds_full * share),
                total(lost_requests * share), total(km * share), total(bikes_moved * share), sum(fines * share)
            FROM (
                SELECT *, max(0, min(1, (@untilSecond - minute * 60.0) / @SlotSeconds)) AS share
                FROM quarters WHERE start >= @UnixSeconds)
            GROUP BY date ORDER BY date DESC
            """,
            new
            {
                untilSecond,
                DayRates.SlotSeconds,
                from.UnixSeconds,
            }
        );
        return rows.Select(row => new DayTotals(
            LocalDatePattern.Iso.Parse(row.Date).Value,
            SecondsSeen: row.Seen,
            HoursEmpty: row.Empty / Seconds.PerHour,
            HoursFull: row.Full / Seconds.PerHour,
            LostRequests: row.Lost,
            row.Km,
            BikesMoved: row.Bikes,
            row.Fines
        ));
    }

    private static DayView Mean(List<DayTotals> days, LocalDate date)
    {
        return new DayView(
            date.ToDateOnly(),
            MeanOf(day => day.HoursEmpty),
            MeanOf(day => day.HoursFull),
            MeanOf(day => day.LostRequests),
            MeanOf(day => day.Km),
            MeanOf(day => day.BikesMoved),
            days.Average(day => day.Fines) is { } fines ? Math.Round(fines, digits: 2) : null
        );

        // An undo just after midnight takes from a day that has nothing yet.
        double MeanOf(Func<DayTotals, double> figure) => Math.Round(Math.Max(0, days.Average(figure)), digits: 2);
    }

    private readonly record struct DayTotals(
        LocalDate Date,
        double SecondsSeen,
        double HoursEmpty,
        double HoursFull,
        double LostRequests,
        double Km,
        double BikesMoved,
        double? Fines
    );
}
