using System.Globalization;
using BikeDispatch.Demand;
using BikeDispatch.Host.Storage;
using BikeDispatch.Time;
using Dapper;
using Microsoft.Data.Sqlite;
using NodaTime;
using NodaTime.Text;

namespace BikeDispatch.Host.Runtime.Days;

internal sealed record DayView(
    DateOnly Date,
    double HoursEmpty,
    double HoursFull,
    double LostRequests,
    double Km,
    double BikesMoved
);

internal sealed record DaysView(DayView Today, DayView? Usual, IReadOnlyList<DayView> Past);

/// <summary>Reads the days' figures, on connections of its own so that the writer never waits for it.</summary>
internal sealed class DailyFiguresReader(ServiceOptions options, DurableDispatcher dispatcher)
{
    private const int UsualDays = 10;
    private const int UsualWithinDays = 70;

    /// <summary>A day of which the service saw less would make the usual day look better than it is.</summary>
    private const double LeastSeen = 0.9;

    private readonly CityCalendar calendar = options.City.Calendar;

    public DaysView Read()
    {
        var now = dispatcher.Latest.Now ?? Moment.Of(options.WallTime());
        var local = calendar.LocalTimeOf(now);
        using var sql = Database.OpenReader(options.DataFolder);
        var days = Sum(sql, new Moment(0), Seconds.PerDay).Where(day => day.Date <= local.Date).ToList();
        var today = days.Find(day => day.Date == local.Date)?.Figures
            ?? new DayView(local.Date.ToDateOnly(), 0, 0, 0, 0, 0);
        return new DaysView(
            Mean([today], today.Date),
            Usual(sql, local),
            [.. days.Where(day => day.Date < local.Date).Select(day => Mean([day.Figures], day.Figures.Date))]
        );
    }

    public string Csv()
    {
        var (today, _, past) = Read();
        return string.Concat(
            past.Prepend(today)
                .Select(day =>
                    string.Create(
                        CultureInfo.InvariantCulture,
                        $"{day.Date:O},{day.HoursEmpty},{day.HoursFull},{day.LostRequests},{day.Km},{day.BikesMoved}\n"
                    )
                )
                .Prepend("date,hours_empty,hours_full,lost_requests,km,bikes_moved\n")
        );
    }

    private DayView? Usual(SqliteConnection sql, LocalDateTime now)
    {
        var second = now.TickOfDay / NodaConstants.TicksPerSecond;
        var alike = Sum(sql, calendar.StartOf(now.Date.PlusDays(-UsualWithinDays)), second)
            .Where(day =>
                day.Date < now.Date
                && calendar.KindOf(day.Date) == calendar.KindOf(now.Date)
                && day.Seconds >= LeastSeen * second
            )
            .Take(UsualDays)
            .Select(day => day.Figures)
            .ToList();
        return alike.Count == 0 ? null : Mean(alike, now.Date.ToDateOnly());
    }

    /// <summary>Each day up to a time of day, newest first. The quarter of an hour that holds that time counts in proportion.</summary>
    private static IEnumerable<Day> Sum(SqliteConnection sql, Moment from, long untilSecond) =>
        sql.Query<(string Date, double Seconds, double Empty, double Full, double Lost, double Km, double Bikes)>(
                """
                SELECT date, total(seconds * share), total(seconds_empty * share), total(seconds_full * share),
                    total(lost_requests * share), total(km * share), total(bikes_moved * share)
                FROM (SELECT *, max(0, min(1, (@untilSecond - minute * 60.0) / @SlotSeconds)) AS share FROM quarters WHERE start >= @UnixSeconds)
                GROUP BY date ORDER BY date DESC
                """,
                new
                {
                    untilSecond,
                    DayRates.SlotSeconds,
                    from.UnixSeconds,
                }
            )
            .Select(row => new Day(
                row.Seconds,
                new DayView(
                    LocalDatePattern.Iso.Parse(row.Date).Value.ToDateOnly(),
                    row.Empty / Seconds.PerHour,
                    row.Full / Seconds.PerHour,
                    row.Lost,
                    row.Km,
                    row.Bikes
                )
            ));

    private static DayView Mean(List<DayView> days, DateOnly date)
    {
        return new(
            date,
            Of(day => day.HoursEmpty),
            Of(day => day.HoursFull),
            Of(day => day.LostRequests),
            Of(day => day.Km),
            Of(day => day.BikesMoved)
        );

        // An undo just after midnight takes from a day that has nothing yet.
        double Of(Func<DayView, double> figure) => Math.Round(Math.Max(0, days.Average(figure)), 2);
    }

    private sealed record Day(double Seconds, DayView Figures)
    {
        public LocalDate Date => LocalDate.FromDateOnly(Figures.Date);
    }
}
