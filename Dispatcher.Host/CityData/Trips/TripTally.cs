using System.Globalization;
using System.Text.Json;
using BikeDispatch.Demand;
using BikeDispatch.Time;
using NodaTime.Text;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>What became of every row of the trip files.</summary>
internal sealed class TripTally(CityCalendar calendar)
{
    public long Rows => Used + Skipped.Count;

    public long Used { get; private set; }

    public SkippedRows Skipped { get; } = new();

    /// <summary>The used trips that have only one known end, by what is wrong with the other.</summary>
    public SkippedRows HalfKnown { get; } = new();

    public long UsedAtOneEnd => HalfKnown.Count;

    /// <summary>Of the used trips.</summary>
    public Moment FirstStart { get; private set; } = Moment.Never;

    public Moment LastStart { get; private set; }

    public void Use(Trip trip)
    {
        Used++;
        FirstStart = Moment.Min(FirstStart, trip.StartedAt);
        LastStart = Moment.Max(LastStart, trip.StartedAt);
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteNumber("rows", Rows);
        json.WriteNumber("used", Used);
        json.WriteNumber("usedAtOneEnd", UsedAtOneEnd);
        json.WriteStartObject("skipped");
        foreach (var tally in Skipped.Reasons)
            json.WriteNumber(tally.Key, tally.Rows);
        json.WriteEndObject();
        json.WriteString("firstStart", Local(FirstStart));
        json.WriteString("lastStart", Local(LastStart));
    }

    public void WriteText(TextWriter output)
    {
        output.WriteLine(
            string.Create(
                CultureInfo.InvariantCulture,
                $"Used {Used:N0} of {Rows:N0} trips, from {Local(FirstStart)[..10]} to {Local(LastStart)[..10]}."
            )
        );
        Write(output, "Left out:", Skipped);
        Write(output, "Used at one end only:", HalfKnown);
    }

    private static void Write(TextWriter output, string heading, SkippedRows rows)
    {
        if (rows.Count > 0)
            output.WriteLine(heading);
        foreach (var tally in rows.Reasons.OrderByDescending(tally => tally.Rows))
        {
            output.WriteLine(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{tally.Rows, 11:N0} with {tally.Reason} (first: {tally.First})"
                )
            );
        }
    }

    private string Local(Moment moment) => LocalDateTimePattern.GeneralIso.Format(calendar.LocalTimeOf(moment));
}
