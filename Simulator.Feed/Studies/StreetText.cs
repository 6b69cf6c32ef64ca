using BikeDispatch.Cities;

namespace BikeDispatch.Feed.Studies;

/// <summary>Says whether a city was simulated in the plain world or on the street, and what that means.</summary>
internal static class StreetText
{
    public static string Of(CityDefinition city)
    {
        if (city.World.Street is not { } street)
            return $"{city.Name} is simulated in the plain world, with instant counts and perfect drivers.";
        string?[] sentences =
        [
            Counts(street),
            Taps(street),
            Slips(street),
            Times(street),
            Spread(street),
            Lunch(street),
        ];
        return $"{city.Name} is simulated on the street. {string.Join(' ', sentences.OfType<string>())}";
    }

    private static string Counts(StreetSettings street)
    {
        if (street.PollSeconds == 0)
            return "Counts are instant.";
        var polled = $"Counts are polled every {street.PollSeconds} s";
        if (street.LagSeconds == 0)
            return $"{polled}.";
        var undated = street.Undated ? ", without saying so" : "";
        return $"{polled} and come {street.LagSeconds} s late{undated}.";
    }

    private static string Taps(StreetSettings street) =>
        street.TapsOnly ? "Drivers report their load only when a stop is done." : "Drivers report each bike.";

    private static string? Slips(StreetSettings street)
    {
        if (street.LateTapShare + street.ForgetShare == 0)
            return null;
        return $"They tap Arrived late at {street.LateTapShare:0.#%} of stops, "
            + $"and forget Done at {street.ForgetShare:0.#%}.";
    }

    private static string? Times(StreetSettings street)
    {
        if (street is { DrivingFactor: 1, ParkingFactor: 1, HandlingFactor: 1 })
            return null;
        return $"Driving takes {street.DrivingFactor:0.##} times as long as the city's settings say, "
            + $"parking {street.ParkingFactor:0.##} times and moving a bike {street.HandlingFactor:0.##} times.";
    }

    private static string? Spread(StreetSettings street) =>
        street.DrivingSpread > 0 ? $"A drive's time varies by {street.DrivingSpread:0.#%}." : null;

    private static string? Lunch(StreetSettings street) =>
        street.LunchMinutes > 0 ? $"Drivers with no planned break take {street.LunchMinutes} minutes for lunch." : null;
}
