using System.Globalization;
using System.Text.Json;
using BikeDispatch.Demand;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Time;
using NodaTime.Text;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>What became of every row of the trip files.</summary>
internal sealed class TripCounts(CityCalendar calendar)
{
    public long Rows => Used + Skipped.Count;

    public long Used { get; private set; }

    public SkippedRows Skipped { get; } = new();

    /// <summary>The used trips that have only one known end, by what is wrong with the other.</summary>
    public SkippedRows OneEndUnknown { get; } = new();

    public long UsedAtOneEnd => OneEndUnknown.Count;

    /// <summary>The earliest start of a used trip.</summary>
    public Moment FirstStart { get; private set; } = Moment.Never;

    public Moment LastStart { get; private set; }

    public void AddUsed(Trip trip)
    {
        Used++;
        FirstStart = Moment.Min(FirstStart, trip.StartedAt);
        LastStart = Moment.Max(LastStart, trip.StartedAt);
    }

    /// <summary>For a command that does not print <see cref="WriteText"/>.</summary>
    public void WarnOfRowsLeftOut(ILogger log)
    {
        Skipped.WarnIfAny(log, "--trips", Used);
        if (UsedAtOneEnd > 0)
            log.Warn($"--trips: some trips have only one known end: {OneEndUnknown}.");
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteNumber("rows", Rows);
        json.WriteNumber("used", Used);
        json.WriteNumber("usedAtOneEnd", UsedAtOneEnd);
        json.WriteStartObject("skipped");
        foreach (var count in Skipped.Reasons)
            json.WriteNumber(count.Key, count.Rows);
        json.WriteEndObject();
        json.WriteString("firstStart", LocalTime(FirstStart));
        json.WriteString("lastStart", LocalTime(LastStart));
    }

    public void WriteText(TextWriter output)
    {
        output.WriteLine(
            string.Create(
                CultureInfo.InvariantCulture,
                $"Used {Used:N0} of {Rows:N0} trips, from {LocalDate(FirstStart)} to {LocalDate(LastStart)}."
            )
        );
        WriteReasons(output, "Left out:", Skipped);
        WriteReasons(output, "Used at one end only:", OneEndUnknown);
    }

    private static void WriteReasons(TextWriter output, string heading, SkippedRows rows)
    {
        if (rows.Count > 0)
            output.WriteLine(heading);
        foreach (var count in rows.Reasons.OrderByDescending(count => count.Rows))
        {
            output.WriteLine(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{count.Rows, 11:N0} with {count.Reason} (first: {count.FirstExample})"
                )
            );
        }
    }

    private string LocalTime(Moment moment) => LocalDateTimePattern.GeneralIso.Format(calendar.LocalTimeOf(moment));

    private string LocalDate(Moment moment) => LocalDatePattern.Iso.Format(calendar.LocalTimeOf(moment).Date);
}
