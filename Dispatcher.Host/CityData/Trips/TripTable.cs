using System.Runtime.CompilerServices;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Formats.Times;
using BikeDispatch.Time;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>One open table of trips, in any layout. It reads each row's times.</summary>
internal sealed class TripTable
{
    private const string UsualHeader = "started_at,ended_at,start_station_id,end_station_id";
    private const string EndBeforeStart = "an end before the start";

    private readonly EventTimeColumns start;
    private readonly EventTimeColumns? end;
    private readonly TripTimeReader times;
    private readonly TripTimeConverter converter;

    private TripTable(InputFile file, Table rows, TripLayout layout, TripFormat format, ILogger log)
    {
        File = file;
        Rows = rows;
        Layout = layout;
        start = layout.Start!;
        end = layout.End ?? layout.RoundedEnd;
        Func<Table>? reopen = file.CanReopen ? () => Open(file, format, NullLogger.Instance) : null;
        times = new TripTimeReader(rows, start, end, reopen, format, log);
        converter = new TripTimeConverter(format.Zone);
    }

    public InputFile File { get; }

    public Table Rows { get; }

    public TripLayout Layout { get; }

    /// <summary>Unknown until a date has needed it.</summary>
    public DateOrder DateOrder => times.Order;

    /// <summary>
    /// Opens each table of trips in turn. Each file or folder that the user named must hold one. Its other tables are
    /// skipped with a warning.
    /// </summary>
    /// <param name="sources">For each file or folder that the user named, its tables.</param>
    public static void ReadEach(
        IEnumerable<List<InputFile>> sources,
        TripFormat format,
        ILogger log,
        Action<TripTable> read
    )
    {
        var withoutRows = new List<InputFile>();
        var hasRead = false;
        foreach (var parts in sources)
        {
            var unrecognised = new List<(InputFile Part, InputException Error)>();
            foreach (var part in parts)
            {
                using var rows = Open(part, format, log);
                var layout = new TripLayout(rows, format.Columns);
                if (rows.Header.IsFound && layout.Sample.Count == 0 && !rows.Next())
                {
                    withoutRows.Add(part);
                    continue;
                }
                if (!rows.Header.IsFound || !layout.IsComplete)
                {
                    unrecognised.Add((part, UnrecognisedError(part, rows, layout)));
                    continue;
                }
                WarnOfAssumptions(part, layout, format, log);
                read(new TripTable(part, rows, layout, format, log));
                hasRead = true;
            }
            if (unrecognised.Count == parts.Count)
                throw unrecognised[0].Error;
            foreach (var (part, _) in unrecognised)
            {
                log.Warn(
                    $"{part.Name} is passed over, as it has no columns of trips. "
                        + "If it holds trips, name them with --columns."
                );
            }
        }
        if (!hasRead && withoutRows is [var first, ..])
            throw new SkippedRows().NoUsableRowError(first.Name, "trip");
        foreach (var part in withoutRows)
            log.Warn($"{part.Name} adds no trip.");
    }

    /// <summary>False if the row has no usable times. It is then counted in <paramref name="skipped"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryReadTimes(SkippedRows skipped, out Moment startedAt, out Moment endedAt)
    {
        startedAt = default;
        endedAt = default;
        if (Rows.HasExtraCells)
            return Skip(skipped, "more cells than the header", Table.Absent);
        if (!times.TryRead(start, out var from))
            return SkipUnreadableTime(skipped, start);
        if (Layout.Duration is { } duration && (end is null || !MissingValue.Matches(Rows[duration.Cell])))
        {
            if (!duration.TryRead(Rows, out var seconds))
                return Skip(skipped, "a duration that cannot be read", duration.Cell);
            if (seconds < 0)
                return Skip(skipped, EndBeforeStart, duration.Cell);
            startedAt = converter.Earliest(from);
            endedAt = startedAt + seconds;
            return true;
        }

        return TryReadEnd(from, end!, skipped, out startedAt, out endedAt);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryReadEnd(
        WrittenTime from,
        EventTimeColumns columns,
        SkippedRows skipped,
        out Moment startedAt,
        out Moment endedAt
    )
    {
        startedAt = default;
        endedAt = default;
        if (!times.TryRead(columns, out var to))
            return SkipUnreadableTime(skipped, columns);
        // With one date for both times, a trip over midnight seems to end most of a day before it starts.
        if (columns.DateCell == start.DateCell && from.Seconds - to.Seconds > Seconds.PerDay / 2)
            to = to with { Seconds = to.Seconds + Seconds.PerDay };
        if (!converter.TryConvert(from, to, out startedAt, out endedAt))
            return Skip(skipped, EndBeforeStart, columns.DateCell);
        return true;
    }

    private static Table Open(InputFile part, TripFormat format, ILogger log)
    {
        int CountMissing(string[] names) => new ColumnCandidates(names, format.Columns).CountMissing();

        return Table.OpenAtBestHeader(part, CityLimits.TripsBytes, CountMissing, format.Columns.HasPositions, log);
    }

    private static void WarnOfAssumptions(InputFile file, TripLayout layout, TripFormat format, ILogger log)
    {
        foreach (var name in format.Columns.NamesAbsentFrom(layout.Names, ColumnRoles.OfTrips))
        {
            log.Warn(
                $"{file.Name} has no column {Spelling.Quote(name)}, which --columns names. "
                    + "Its own header is followed instead."
            );
        }

        if (layout.HasRoundedTimes)
        {
            var length = layout.Duration is null
                ? "No column gives the true length of a trip."
                : $"A trip's length is taken from {Spelling.Quote(layout.Names[layout.Duration.Cell])}.";
            log.Warn(
                $"{file.Name}: the times are rounded, so demand within an hour is not exact. {length} "
                    + "Use an export with exact times if there is one."
            );
        }

        if (layout.Duration is { GuessedUnit: { } unit } duration)
        {
            log.Warn(
                $"{file.Name}: {Spelling.Quote(layout.Names[duration.Cell])} is taken to be in {unit}. "
                    + "If it is not, add the unit to its name."
            );
        }
    }

    private static InputException UnrecognisedError(InputFile file, Table rows, TripLayout layout)
    {
        if (layout.Names.Length == 0)
            return new($"{file.Name} is empty. The header should be {UsualHeader}, or an operator's own.");
        // A row of values is not shown, because it may hold a rider's personal data.
        if (rows.Header.MayHoldValues)
        {
            return new(
                $"{file.Name} has no header. Add a first line that names its columns, such as {UsualHeader}, "
                    + "or give their positions, as in fit --columns \"start=1,end=2,from=3,to=4\"."
            );
        }

        var missing = layout.Mapping.Where(pair => pair.Columns.Length == 0).Select(pair => DescribeRole(pair.Role));
        var option = layout.Mapping.Select(pair => $"{pair.Role}={(pair.Columns.Length == 0 ? "NAME" : pair.Columns)}");
        return new(
            $"{file.Name} line {rows.Header.Line}: no column is recognised as the {string.Join(" or ", missing)} "
                + $"among {rows.Header.QuotedNames}. "
                + $"Name them with fit --columns \"{string.Join(",", option)}\" "
                + $"(DATE+TIME for two columns, duration=NAME for no end time), or rename them {UsualHeader}."
        );
    }

    private static string DescribeRole(string role) =>
        role switch
        {
            "from" => "start station",
            "to" => "end station",
            _ => $"{role} time",
        };

    private bool SkipUnreadableTime(SkippedRows skipped, EventTimeColumns columns)
    {
        var reason = MissingValue.Matches(Rows[columns.DateCell]) ? "no time" : "a time that cannot be read";
        return Skip(skipped, reason, columns.DateCell);
    }

    /// <returns>Always false.</returns>
    private bool Skip(SkippedRows skipped, string reason, int cell)
    {
        skipped.Add(reason, Rows.Line, Rows.HasTooFewCells ? default : Rows[cell]);
        return false;
    }
}
