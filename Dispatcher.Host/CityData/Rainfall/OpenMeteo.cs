using System.Text.Json;
using BikeDispatch.Cities;
using BikeDispatch.Host.Formats.Text;
using NodaTime;
using NodaTime.Text;

namespace BikeDispatch.Host.CityData.Rainfall;

/// <summary>Fetches past hourly precipitation from Open-Meteo's archive.</summary>
internal static class OpenMeteo
{
    public const string Archive = "https://archive-api.open-meteo.com/v1/archive";

    private const string Mend = "Try again, check --weather-url, or give --weather a file.";

    private static readonly LocalDateTimePattern Hour = LocalDateTimePattern.CreateWithInvariantCulture(
        "uuuu-MM-dd'T'HH:mm"
    );

    /// <summary>Asks in UTC, since the service gives a whole answer one offset, whatever clock changes fall in it.</summary>
    public static async Task<List<RainReading>> FetchAsync(
        Uri address,
        City city,
        LocalDate first,
        LocalDate last,
        CancellationToken cancel
    )
    {
        var middle = city
            .Stations.Select(station => station.Position)
            .MinBy(
                new Position(
                    Median(city.Stations.Select(station => station.Position.Lat)),
                    Median(city.Stations.Select(station => station.Position.Lon))
                ).KmTo
            );
        var from = city.Calendar.StartOf(first).ToInstant().InUtc().Date;
        var to = city.Calendar.StartOf(last.PlusDays(1)).ToInstant().InUtc().Date;
        var query = FormattableString.Invariant(
            $"latitude={middle.Lat:0.###}&longitude={middle.Lon:0.###}&start_date={from:uuuu-MM-dd}&end_date={to:uuuu-MM-dd}&hourly=precipitation&timezone=GMT"
        );
        // The address may carry a key, which messages leave out.
        var name = $"Open-Meteo at {address.Authority}";
        using var client = new HttpClient
        {
            Timeout = TimeSpan.FromMinutes(1),
            MaxResponseContentBufferSize = 64 * Limits.MiB,
        };
        try
        {
            var asked = new UriBuilder(address)
            {
                Query = address.Query.Length > 1 ? $"{address.Query[1..]}&{query}" : query,
            };
            using var response = await client.GetAsync(asked.Uri, cancel);
            var body = await response.Content.ReadAsByteArrayAsync(cancel);
            return response.IsSuccessStatusCode
                ? Parse(body, city.Calendar.Zone)
                : throw new InputException($"{name} answered {(int)response.StatusCode}{ReasonIn(body)}. {Mend}");
        }
        catch (Exception error)
            when (error is HttpRequestException || (error is TaskCanceledException && !cancel.IsCancellationRequested))
        {
            throw new InputException($"{name} did not answer: {error.Message.TrimEnd('.')}. {Mend}", error);
        }
        catch (Exception error) when (error is JsonException or UnparsableValueException)
        {
            throw new InputException($"{name} did not answer with hourly precipitation. {Mend}", error);
        }
    }

    private static List<RainReading> Parse(byte[] body, DateTimeZone zone) =>
        JsonSerializer.Deserialize<Answer>(body, JsonSerializerOptions.Web)?.Hourly
            is { Time: { } times, Precipitation: { } amounts }
        && times.Length == amounts.Length
            ?
            [
                .. times.Zip(amounts, (time, mm) =>
                    new RainReading("", Hour.Parse(time).Value.InUtc().WithZone(zone).LocalDateTime, mm, null)
                ),
            ]
            : throw new JsonException();

    private static string ReasonIn(byte[] body)
    {
        try
        {
            return JsonSerializer.Deserialize<Answer>(body, JsonSerializerOptions.Web)?.Reason is { } reason
                ? $": {Spelling.OnOneLine(reason[..Math.Min(reason.Length, 200)]).TrimEnd('.')}"
                : "";
        }
        catch (JsonException)
        {
            return "";
        }
    }

    private static double Median(IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        return sorted[sorted.Count / 2];
    }

    internal sealed record Answer(Series? Hourly, string? Reason);

    internal sealed record Series(string[]? Time, double?[]? Precipitation);
}
