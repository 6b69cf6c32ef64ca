using System.Text.Json;
using BikeDispatch.Demand.Counts;
using BikeDispatch.Host.CityData;
using BikeDispatch.Host.CityData.Counts;
using BikeDispatch.Time;
using NodaTime.Text;

namespace BikeDispatch.Host.Cli.Output;

/// <summary>What <c>fit</c> made of a history of counts.</summary>
internal sealed class CountsAccount(ReadCounts read, ObservedDemand observed)
{
    private static readonly (ChangeKind Kind, string Key, string Words)[] NotRiders =
    [
        (ChangeKind.Van, "vans", "moved by vans"),
        (ChangeKind.Broken, "broken", "locked, unlocked or collected as broken"),
        (ChangeKind.Flicker, "flicker", "in counts that flicker"),
        (ChangeKind.Unwatched, "unwatched", "across gaps, wrong counts and closures"),
    ];

    // The counts themselves are not kept, so that their memory is free for the fit.
    private readonly long readingCount = read.History.ReadingCount;
    private readonly int pollSeconds = read.History.PollSeconds;
    private readonly CityCalendar calendar = read.History.City.Calendar;
    private readonly SkippedRows skipped = read.Skipped;

    public void WriteText(TextWriter output)
    {
        var polls = pollSeconds switch
        {
            0 => "",
            >= Seconds.PerHour => ", taken an hour or more apart",
            < 2 * Seconds.PerMinute => $", taken about every {pollSeconds} seconds",
            _ => $", taken about every {(double)pollSeconds / Seconds.PerMinute:0} minutes",
        };
        output.WriteLine($"Read {readingCount} counts{polls}.");
        output.WriteLine($"Used {observed.Rentals} rentals and {observed.Returns} returns.");
        foreach (var (kind, _, words) in NotRiders.Where(other => observed.BikesOf(other.Kind) > 0))
            output.WriteLine($"  Not riders: {observed.BikesOf(kind)} bikes {words}.");
        if (pollSeconds > 0)
            output.WriteLine("Rates are raised for rentals and returns that hid each other between two counts.");
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteNumber("rows", readingCount + skipped.Count);
        json.WriteNumber("used", readingCount);
        json.WriteStartObject("skipped");
        foreach (var reason in skipped.Reasons)
            json.WriteNumber(reason.Key, reason.Rows);
        json.WriteEndObject();
        json.WriteString("firstStart", LocalText(observed.Seen!.Value.From));
        json.WriteString("lastStart", LocalText(observed.Seen.Value.To));
        json.WriteNumber("counts", readingCount);
        json.WriteNumber("pollSeconds", pollSeconds);
        json.WriteNumber("rentals", observed.Rentals);
        json.WriteNumber("returns", observed.Returns);
        json.WriteStartObject("notRiders");
        foreach (var (kind, key, _) in NotRiders)
            json.WriteNumber(key, observed.BikesOf(kind));
        json.WriteEndObject();
    }

    private string LocalText(Moment at) => LocalDateTimePattern.GeneralIso.Format(calendar.LocalTimeOf(at));
}
