using BikeDispatch.Host.Formats.Text;
using NodaTime;

namespace BikeDispatch.Host.Formats.Times;

/// <summary>Reads the IANA name of a time zone, in any case, and with spaces or underscores.</summary>
internal static class TimeZoneName
{
    private static IDateTimeZoneProvider Zones => DateTimeZoneProviders.Tzdb;

    /// <summary>Null if there is no such zone.</summary>
    public static DateTimeZone? Find(string name)
    {
        if (Zones.GetZoneOrNull(name) is { } zone)
            return zone;
        var wanted = name.Replace(' ', '_');
        var id = Zones.Ids.FirstOrDefault(id => id.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        return id is null ? null : Zones[id];
    }

    /// <summary>What to say after a name that <see cref="Find"/> does not know.</summary>
    public static string ProblemWith(string name) =>
        Suggest(name) is { } meant
            ? $"is not a time zone. Did you mean \"{meant}\"?"
            : "is not a time zone. Give an IANA name, such as \"Europe/Rome\".";

    private static string? Suggest(string name)
    {
        var cityEnding = $"/{name.Replace(' ', '_')}";
        return Zones.Ids.FirstOrDefault(id => id.EndsWith(cityEnding, StringComparison.OrdinalIgnoreCase))
            ?? Spelling.Nearest(name, Zones.Ids.Where(id => id.Contains('/', StringComparison.Ordinal)));
    }
}
