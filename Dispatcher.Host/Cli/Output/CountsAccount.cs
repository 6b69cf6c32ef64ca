using System.Text.Json;
using BikeDispatch.Demand.Counts;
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

    private CountHistory Counts => read.History;

    public void WriteText(TextWriter output)
    {
        var polls = Counts.PollSeconds switch
        {
            0 => "",
            < 2 * Seconds.PerMinute => $", taken about every {Counts.PollSeconds} seconds",
            _ => $", taken about every {(double)Counts.PollSeconds / Seconds.PerMinute:0} minutes",
        };
        output.WriteLine($"Read {Counts.ReadingCount} counts{polls}.");
        output.WriteLine($"Used {observed.Rentals} rentals and {observed.Returns} returns.");
        foreach (var (kind, _, words) in NotRiders.Where(other => observed.BikesOf(other.Kind) > 0))
            output.WriteLine($"  Not riders: {observed.BikesOf(kind)} bikes {words}.");
        if (Counts.PollSeconds > 0)
            output.WriteLine("Rates are raised for rentals and returns that hid each other between two counts.");
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteNumber("rows", Counts.ReadingCount + read.Skipped.Count);
        json.WriteNumber("used", Counts.ReadingCount);
        json.WriteStartObject("skipped");
        foreach (var reason in read.Skipped.Reasons)
            json.WriteNumber(reason.Key, reason.Rows);
        json.WriteEndObject();
        json.WriteString("firstStart", LocalText(observed.Seen!.Value.From));
        json.WriteString("lastStart", LocalText(observed.Seen.Value.To));
        json.WriteNumber("counts", Counts.ReadingCount);
        json.WriteNumber("pollSeconds", Counts.PollSeconds);
        json.WriteNumber("rentals", observed.Rentals);
        json.WriteNumber("returns", observed.Returns);
        json.WriteStartObject("notRiders");
        foreach (var (kind, key, _) in NotRiders)
            json.WriteNumber(key, observed.BikesOf(kind));
        json.WriteEndObject();
    }

    private string LocalText(Moment at) => LocalDateTimePattern.GeneralIso.Format(Counts.City.Calendar.LocalTimeOf(at));
}
