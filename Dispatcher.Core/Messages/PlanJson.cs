using System.Text.Json;
using BikeDispatch.Cities;
using BikeDispatch.Plans;
using BikeDispatch.Time;

namespace BikeDispatch.Messages;

internal static class PlanJson
{
    public static byte[] ToBytes(Plan plan, City city) => Payload.Of(writer => Write(writer, plan, city));

    public static void Write(Utf8JsonWriter writer, Plan plan, City city)
    {
        var zone = city.Calendar.Zone;
        writer.WriteStartObject();
        writer.WriteNumber("version", plan.Version);
        writer.WriteTime("at", plan.At.ToInstant(), zone);
        writer.WriteString("causedBy", plan.CausedBy);
        writer.WriteStartArray("stops");
        foreach (var stop in plan.Stops)
        {
            writer.WriteStartObject();
            writer.WriteString("place", city.IdOf(stop.Place));
            writer.WriteTime("departAt", stop.DepartAt.ToInstant(), zone);
            writer.WriteTime("arriveAt", stop.ArriveAt.ToInstant(), zone);
            writer.WriteNumber("bikes", stop.Bikes);
            writer.WriteUnlessZero("broken", stop.Broken);
            if (stop.Why.Kind != ReasonKind.None)
                WriteReason(writer, stop.Why, city.Calendar);
            writer.WriteEndObject();
        }
        writer.WriteEndArray();
        if (plan.Break is { } rest)
        {
            writer.WriteStartObject("break");
            writer.WriteTime("from", rest.From.ToInstant(), zone);
            writer.WriteTime("to", rest.To.ToInstant(), zone);
            writer.WriteNumber("afterStops", rest.AfterStops);
            writer.WriteEndObject();
        }
        writer.WriteEndObject();
    }

    /// <returns>Null if the payload is no plan for this city.</returns>
    public static Plan? Read(string vanId, ReadOnlyMemory<byte> payload, City city)
    {
        if (!city.TryFindVan(vanId, out var van))
            return null;
        try
        {
            using var document = Payload.Parse(payload);
            var json = document.RootElement;
            var version = json.Whole("version", least: 0);
            var stops = json.Field("stops").EnumerateArray().Select(stop => ReadStop(stop, city));
            return new Plan(van, version, Moment.Of(json.Time("at")), json.Field("causedBy").GetString()!, [.. stops])
            {
                Break = json.Has("break") ? ReadBreak(json.Field("break")) : null,
            };
        }
        catch (Exception error) when (Payload.IsFault(error))
        {
            return null;
        }
    }

    private static PlannedBreak ReadBreak(JsonElement json) =>
        new(Moment.Of(json.Time("from")), Moment.Of(json.Time("to")), json.Count("afterStops"));

    private static Stop ReadStop(JsonElement json, City city)
    {
        if (!city.TryFindPlace(json.Id("place"), out var place))
            throw new FormatException("The place is unknown.");
        var tasks = StopTasks.At(place, json.SignedCount("bikes"), json.CountOrZero("broken"));
        return new Stop(place, Moment.Of(json.Time("departAt")), Moment.Of(json.Time("arriveAt")), tasks)
        {
            Why = json.Has("why") ? ReadReason(json.Field("why")) : default,
        };
    }

    private static void WriteReason(Utf8JsonWriter writer, Reason why, CityCalendar calendar)
    {
        writer.WriteString("reason", why.InEnglish(calendar));
        writer.WriteStartObject("why");
        writer.WriteString("kind", WireName<ReasonKind>.Of(why.Kind));
        if (why.HasTime)
            writer.WriteTime("at", why.At.ToInstant(), calendar.Zone);
        if (why.Riders > 0)
            writer.WriteNumber("riders", why.Riders);
        writer.WriteEndObject();
    }

    private static Reason ReadReason(JsonElement json)
    {
        // A kind from a newer program must not cost the van its route.
        if (!WireName<ReasonKind>.Values.TryGetValue(json.Id("kind"), out var kind))
            return default;
        var riders = json.Has("riders") ? (int)json.Whole("riders", least: 0, most: int.MaxValue) : 0;
        var at = json.Has("at") ? Moment.Of(json.Time("at")) : default;
        return new Reason(kind, riders, at);
    }
}
