using System.Text.Json;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Formats.Times;
using BikeDispatch.Time;
using NodaTime;
using NodaTime.Text;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>How one table of trips is understood, without a city to match its stations to.</summary>
internal sealed class TripInspection
{
    private readonly string file;
    private readonly (string Role, string Columns)[] mapping;
    private readonly string? order;
    private readonly SkippedRows unreadable = new();
    private readonly FirstRow? first;

    public TripInspection(TripTable table, TripFormat format)
    {
        string LocalText(Moment moment) =>
            LocalDateTimePattern.GeneralIso.Format(moment.ToInstant().InZone(format.Zone).LocalDateTime);

        var row = table.Rows;
        var layout = table.Layout;
        while (row.Next())
        {
            Rows++;
            if (table.TryReadTimes(unreadable, out var startedAt, out var endedAt))
            {
                Days.Add(startedAt.ToInstant().InZone(format.Zone).Date);
                first ??= new FirstRow(
                    row.Line,
                    LocalText(startedAt),
                    LocalText(endedAt),
                    layout.From.TextIn(row).ToString(),
                    layout.To.TextIn(row).ToString()
                );
            }
        }
        file = table.File.Name;
        mapping = layout.Mapping;
        order = table.DateOrder switch
        {
            DateOrder.DayFirst => "day-first",
            DateOrder.MonthFirst => "month-first",
            _ => null,
        };
    }

    public long Rows { get; }

    /// <summary>The local dates on which trips start.</summary>
    public HashSet<LocalDate> Days { get; } = [];

    public bool HasFirstRow => first is not null;

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteString("file", file);
        json.WriteNumber("rows", Rows);
        json.WriteStartObject("columns");
        foreach (var (role, columns) in mapping)
            json.WriteString(role, columns);
        json.WriteEndObject();
        json.WriteString("dateOrder", order);
        json.WriteNumber("unreadable", unreadable.Count);
        WriteFirstRow(json);
    }

    public void WriteFirstRow(Utf8JsonWriter json)
    {
        if (first is null)
            return;
        json.WriteStartObject("firstRow");
        json.WriteString("startedAt", first.StartedAt);
        json.WriteString("endedAt", first.EndedAt);
        json.WriteString("startStation", first.From);
        json.WriteString("endStation", first.To);
        json.WriteEndObject();
    }

    public void WriteText(TextWriter output)
    {
        output.WriteLine($"{file}: {Rows} {(Rows == 1 ? "row" : "rows")}");
        foreach (var (role, columns) in mapping)
            output.WriteLine($"  {role, -10} {columns}");
        if (order is not null)
            output.WriteLine($"  dates      {order}");
        if (first is not null)
        {
            output.WriteLine(
                $"  first row  {first.StartedAt.Replace('T', ' ')} to {first.EndedAt.Replace('T', ' ')}, "
                    + $"from {Spelling.Quote(first.From)} to {Spelling.Quote(first.To)} (line {first.Line})"
            );
        }
        if (unreadable.Count > 0)
            output.WriteLine($"  unusable   {unreadable}");
    }

    private sealed record FirstRow(int Line, string StartedAt, string EndedAt, string From, string To);
}
