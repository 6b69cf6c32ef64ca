using System.Text.Json;
using BikeDispatch.Cities;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Adapters.Programs.Protocol;

/// <summary>Reads a program's answer to <c>decide</c>.</summary>
internal sealed class AnswerReader(City city)
{
    /// <summary>The years 1980 and 2200. They catch milliseconds, and times counted from now.</summary>
    private const long EarliestTime = 315_532_800;
    private const long LatestTime = 7_258_118_400;

    public List<AskedRoute> Read(byte[] line, int decisionId) => Lines.Read(line, json => ReadAnswer(json, decisionId));

    private List<AskedRoute> ReadAnswer(JsonElement json, int decisionId)
    {
        if (!json.Has("id") || json.Whole("id", least: 0, most: int.MaxValue) != decisionId)
        {
            throw new FormatException(
                $"It must have \"id\": {decisionId}, as the decide line has. "
                    + "Write one line for each decide, and none for city, day or start."
            );
        }
        json.RefuseOtherFields("id", "routes");
        var routes = ReadList(json, "routes", ReadRoute);
        foreach (var (van, count) in routes.CountBy(route => route.Van))
        {
            if (count > 1)
                throw new FormatException($"The van {Spelling.Quote(city.IdOf(van))} has {count} routes. Give it one.");
        }
        return routes;
    }

    private AskedRoute ReadRoute(JsonElement json)
    {
        json.RefuseOtherFields("van", "pinnedBikes", "breakAt", "stops");
        var id = json.Id("van", Payload.MaxIdLength);
        if (!city.TryFindVan(id, out var van))
            throw new FormatException($"There is no van {Spelling.Quote(id)}. Use the id of a van in the decide line.");
        int? pinnedBikes = json.Has("pinnedBikes") ? json.SignedCount("pinnedBikes") : null;
        return new AskedRoute(van, pinnedBikes, ReadTime(json, "breakAt"), ReadList(json, "stops", ReadStop));
    }

    private AskedStop ReadStop(JsonElement json)
    {
        // The two times are allowed, and ignored, so that a program can send back a stop that it was sent.
        json.RefuseOtherFields("place", "bikes", "notBefore", "departAt", "arriveAt");
        var id = json.Id("place", Payload.MaxIdLength);
        if (!city.TryFindPlace(id, out var place))
        {
            throw new FormatException(
                $"There is no station {Spelling.Quote(id)}. Use the id of a station in the city line, or \"depot\"."
            );
        }
        return new AskedStop(place, json.SignedCount("bikes"), ReadTime(json, "notBefore") ?? default);
    }

    private static Moment? ReadTime(JsonElement json, string name)
    {
        if (JsonValues.FieldOf(json, name) is not { } value)
            return null;
        var isNumber = value.ValueKind == JsonValueKind.Number;
        if (isNumber && value.TryGetDouble(out var seconds) && seconds is >= EarliestTime and <= LatestTime)
            return new Moment((long)Math.Ceiling(seconds));
        throw new FormatException($"\"{name}\" must be a time in seconds since 1970, like \"now\".");
    }

    private static List<T> ReadList<T>(JsonElement json, string name, Func<JsonElement, T> readItem)
    {
        var list = json.Field(name);
        if (list.ValueKind != JsonValueKind.Array)
            throw new FormatException($"\"{name}\" must be a list. Write it as [ … ].");
        var items = new List<T>();
        foreach (var item in list.EnumerateArray())
        {
            if (item.ValueKind != JsonValueKind.Object)
                throw new FormatException($"{name}[{items.Count}] must be an object. Write it as {{ … }}.");
            try
            {
                items.Add(readItem(item));
            }
            catch (FormatException error)
            {
                throw new FormatException($"{name}[{items.Count}]: {error.Message}", error);
            }
        }
        return items;
    }
}
