using BikeDispatch.Cities;
using BikeDispatch.Host.Formats.Json;
using BikeDispatch.Time;

namespace BikeDispatch.Host.CityData.Folder;

/// <summary>Reads the <c>world.street</c> of city.json. A key that is left out is as in the plain world.</summary>
internal static class StreetJson
{
    private const int LongestDelaySeconds = Seconds.PerHour;
    private const int LongestLunchMinutes = 180;

    private static readonly string[] Keys =
    [
        "pollSeconds",
        "lagSeconds",
        "undated",
        "tapsOnly",
        "lateTapShare",
        "forgetShare",
        "drivingFactor",
        "drivingSpread",
        "parkingFactor",
        "handlingFactor",
        "lunchMinutes",
    ];

    public static StreetSettings Read(JsonField field, ILogger log)
    {
        field.WithKeys(Keys, log);
        var street = new StreetSettings
        {
            PollSeconds = field.Optional("pollSeconds")?.WholeNumber(0, LongestDelaySeconds) ?? 0,
            LagSeconds = field.Optional("lagSeconds")?.WholeNumber(0, LongestDelaySeconds) ?? 0,
            Undated = field.Optional("undated")?.Flag() ?? false,
            TapsOnly = field.Optional("tapsOnly")?.Flag() ?? false,
            LateTapShare = Share("lateTapShare"),
            ForgetShare = Share("forgetShare"),
            DrivingFactor = Factor("drivingFactor"),
            DrivingSpread = Share("drivingSpread"),
            ParkingFactor = Factor("parkingFactor"),
            HandlingFactor = Factor("handlingFactor"),
            LunchMinutes = field.Optional("lunchMinutes")?.WholeNumber(0, LongestLunchMinutes) ?? 0,
        };
        if (street.PollSeconds == 0 && (street.LagSeconds > 0 || street.Undated))
            throw field.Error("has late or undated counts, but no polls. Add \"pollSeconds\": 60.");
        if (!street.TapsOnly && street.LateTapShare + street.ForgetShare > 0)
            throw field.Error("has late or forgotten taps, but its drivers report each bike. Add \"tapsOnly\": true.");
        return street;

        double Share(string key) => field.Optional(key)?.Number(min: 0, max: 1) ?? 0;

        double Factor(string key) => field.Optional(key)?.Number(min: 0.2, max: 5) ?? 1;
    }
}
