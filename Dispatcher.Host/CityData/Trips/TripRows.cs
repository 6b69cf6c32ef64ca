using System.Runtime.CompilerServices;
using BikeDispatch.Cities;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Time;
using Microsoft.Extensions.Logging.Abstractions;
using NodaTime;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>What must be known besides a file to read it.</summary>
/// <param name="Zone">That of the times which give no offset.</param>
/// <param name="Country">Settles the order of day and month if nothing else does.</param>
internal sealed record TripFormat(DateTimeZone Zone, string? Country)
{
    public ColumnMap Columns { get; init; } = new();

    public DateOrder Order { get; init; }

    public static TripFormat Of(City city) => new(city.Calendar.Zone, city.Definition.Country);
}

/// <summary>The rows of one table of trips, in any layout, and their times.</summary>
internal sealed class TripRows
{
    private readonly TripFormat format;
    private readonly ILogger log;
    private readonly TripClock clock;
    private readonly TimeColumns start;
    private readonly TimeColumns? end;

    private TripRows(InputFile file, Table table, TripLayout layout, TripFormat format, ILogger log)
    {
        File = file;
        Table = table;
        Layout = layout;
        this.format = format;
        this.log = log;
        clock = new TripClock(format.Zone);
        start = layout.Start!;
        end = layout.End;
        Order = format.Order;
        foreach (var name in format.Columns.AbsentFrom(layout.Names))
        {
            log.Warn(
                $"{file.Name} has no column {Spelling.Quote(name)}, which --columns names. Its own header is followed instead."
            );
        }

        if (layout.Duration is { Guess: { } unit } duration)
        {
            log.Warn(
                $"{file.Name}: {Spelling.Quote(layout.Names[duration.Cell])} is taken to be in {unit}. If it is not, add the unit to its name."
            );
        }
    }

    public InputFile File { get; }

    public Table Table { get; }

    public TripLayout Layout { get; }

    /// <summary>Unknown until a date has needed it.</summary>
    public DateOrder Order { get; private set; }

    /// <summary>
    /// Opens each table of trips in turn. A file that the user named must hold one; other tables beside it in an archive, a workbook
    /// or a folder are passed over with a warning.
    /// </summary>
    /// <param name="sources">For each thing that the user named, its tables.</param>
    public static void ReadEach(
        IEnumerable<List<InputFile>> sources,
        TripFormat format,
        ILogger log,
        Action<TripRows> read
    )
    {
        foreach (var parts in sources)
        {
            var others = new List<(InputFile Part, InputException Refusal)>();
            foreach (var part in parts)
            {
                using var table = OpenTable(part, format, log);
                var layout = new TripLayout(table, format.Columns);
                if (!table.Header.IsFound || !layout.IsComplete)
                {
                    others.Add((part, Unrecognised(part, table, layout)));
                    continue;
                }
                read(new TripRows(part, table, layout, format, log));
            }
            if (others.Count == parts.Count)
                throw others[0].Refusal;
            foreach (var (part, _) in others)
            {
                log.Warn(
                    $"{part.Name} is passed over, as it has no columns of trips. If it holds trips, name them with --columns."
                );
            }
        }
    }

    /// <summary>False if the row has no usable times; it is then counted in <paramref name="skipped"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryTimes(SkippedRows skipped, out Moment startedAt, out Moment endedAt)
    {
        startedAt = default;
        endedAt = default;
        if (Table.Overflows)
            return Skip(skipped, "more cells than the header", Table.Absent);
        if (!start.TryRead(Table, Order, out var from) && !TryInFileOrder(start, skipped, out from))
            return false;
        if (end is null)
        {
            if (!Layout.Duration!.TryRead(Table, out var seconds))
                return Skip(skipped, "a duration that cannot be read", Layout.Duration.Cell);
            startedAt = clock.Earliest(from);
            endedAt = startedAt + seconds;
            return seconds >= 0 || Skip(skipped, "an end before the start", Layout.Duration.Cell);
        }
        if (!end.TryRead(Table, Order, out var to) && !TryInFileOrder(end, skipped, out to))
            return false;
        // With one date for both times, a trip over midnight seems to end most of a day before it starts.
        if (end.Date == start.Date && from.Seconds - to.Seconds > Seconds.PerDay / 2)
            to = to with { Seconds = to.Seconds + Seconds.PerDay };
        return clock.TryResolve(from, to, out startedAt, out endedAt)
            || Skip(skipped, "an end before the start", end.Date);
    }

    private static Table OpenTable(InputFile part, TripFormat format, ILogger log) =>
        Table.OpenAtBestHeader(
            part,
            Limits.TripsBytes,
            names => new ColumnCandidates(names, format.Columns).Lacks,
            log
        );

    private static InputException Unrecognised(InputFile file, Table table, TripLayout layout)
    {
        const string Plain = "started_at,ended_at,start_station_id,end_station_id";
        if (layout.Names.Length == 0)
            return new InputException($"{file.Name} is empty. The header should be {Plain}, or an operator's own.");
        // A row of values is not shown, since it may tell of a rider.
        if (layout.Names.Any(name => TimeText.IsTime(name) || TimeColumns.IsDate(name)))
        {
            return new InputException(
                $"{file.Name} has no header. Add a first line that names its columns, such as {Plain}."
            );
        }

        var lacking = layout
            .Mapping.Where(role => role.Columns.Length == 0)
            .Select(role =>
                role.Role switch
                {
                    "from" => "start station",
                    "to" => "end station",
                    var time => $"{time} time",
                }
            );
        var mapping = layout.Mapping.Select(role =>
            $"{role.Role}={(role.Columns.Length == 0 ? "NAME" : role.Columns)}"
        );
        return new InputException(
            $"{file.Name} line {table.Header.Line}: no column is recognised as the {string.Join(" or ", lacking)} among "
                + $"{string.Join(", ", layout.Names.Take(40).Select(name => Spelling.Quote(name)))}. "
                + $"Name them with fit --columns \"{string.Join(",", mapping)}\" (DATE+TIME for two columns, duration=NAME for no end time), "
                + $"or rename them {Plain}."
        );
    }

    private bool Skip(SkippedRows skipped, string reason, int cell)
    {
        skipped.Add(reason, Table.Line, Table[cell]);
        return false;
    }

    private bool TryInFileOrder(TimeColumns columns, SkippedRows skipped, out WrittenTime time)
    {
        if (
            Order == DateOrder.Unknown
            && (
                columns.TryRead(Table, DateOrder.DayFirst, out _) || columns.TryRead(Table, DateOrder.MonthFirst, out _)
            )
        )
        {
            Order = columns.OrderShownBy(Table) ?? FindOrderInFile() ?? CustomaryOrder(columns.Date);
        }

        if (columns.TryRead(Table, Order, out time))
            return true;
        if (columns.OrderShownBy(Table) is not null)
        {
            throw Table.Error(
                columns.Date,
                format.Order == DateOrder.Unknown
                    ? "has its day and month in the other order than dates elsewhere in the file. Write all as 2025-03-17."
                    : "has its day and month in the other order than --date-order says. Change that option, or leave it out."
            );
        }
        return Skip(skipped, Blank.Is(Table[columns.Date]) ? "no time" : "a time that cannot be read", columns.Date);
    }

    private DateOrder? FindOrderInFile()
    {
        if (!File.CanReopen)
        {
            throw Table.Error(
                "the order of day and month takes a second reading, which a pipe does not allow. Save the trips as a file, or give fit --date-order."
            );
        }

        using var again = OpenTable(File, format, NullLogger.Instance);
        var lead = 0;
        while (again.Next())
        {
            if ((start.OrderShownBy(again) ?? end?.OrderShownBy(again)) is { } shown)
                return shown;
            // In the wrong order, a trip over midnight lasts a month.
            lead +=
                (LastsUnderADay(again, DateOrder.DayFirst) ? 1 : 0)
                - (LastsUnderADay(again, DateOrder.MonthFirst) ? 1 : 0);
        }
        return lead > 0 ? DateOrder.DayFirst
            : lead < 0 ? DateOrder.MonthFirst
            : null;
    }

    private bool LastsUnderADay(Table row, DateOrder order) =>
        end is not null
        && start.TryRead(row, order, out var from)
        && end.TryRead(row, order, out var to)
        && to.Seconds - from.Seconds is >= 0 and < Seconds.PerDay;

    private DateOrder CustomaryOrder(int cell)
    {
        // Dates with dots have the day first wherever they are the custom.
        if (Table[cell][..3].Contains('.'))
            return DateOrder.DayFirst;
        const string Doubt = "could have the day or the month first, and no other date tells.";
        const string Mend = "Write dates as 2025-03-17, or give fit --date-order day-first or month-first.";
        if (format.Country is null)
            throw Table.Error(cell, $"{Doubt} {Mend}");
        var monthFirst = format.Country is "US" or "CA" or "PR" or "PH";
        log.Warn(
            Table
                .Error(
                    cell,
                    $"{Doubt} The {(monthFirst ? "month" : "day")} is taken first, as in {format.Country}. Is that wrong? {Mend}"
                )
                .Message
        );
        return monthFirst ? DateOrder.MonthFirst : DateOrder.DayFirst;
    }
}
