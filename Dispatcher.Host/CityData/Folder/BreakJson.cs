using BikeDispatch.Cities;
using BikeDispatch.Host.Formats.Json;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Host.CityData.Folder;

/// <summary>Reads the <c>break</c> of a shift in city.json.</summary>
internal static class BreakJson
{
    private const int LongestMinutes = 240;

    public static BreakRule Read(JsonField field, Shift shift, ILogger log)
    {
        field.WithKeys(["minutes", "from", "to"], log);
        var minutes = field["minutes"].WholeNumber(1, LongestMinutes);
        var window = HoursJson.Read(field);
        var opensAfter = SecondsBetween(shift.From, window.From);
        var windowSeconds = LengthOf(window);
        if (opensAfter + windowSeconds > LengthOf(shift))
        {
            throw field.Error("is not within its shift. Give a \"from\", and a later \"to\", between the shift's own.");
        }
        if (minutes * Seconds.PerMinute > windowSeconds)
        {
            throw field["minutes"]
                .ValueError(
                    "is longer than the time from \"from\" to \"to\". The whole break lies between them, so widen them."
                );
        }
        return new BreakRule(minutes, window.From, window.To);
    }

    private static long SecondsBetween(LocalTime from, LocalTime to) =>
        ((to.TickOfDay - from.TickOfDay) / NodaConstants.TicksPerSecond + Seconds.PerDay) % Seconds.PerDay;

    private static long LengthOf(Shift hours) =>
        hours.From == hours.To ? Seconds.PerDay : SecondsBetween(hours.From, hours.To);
}
