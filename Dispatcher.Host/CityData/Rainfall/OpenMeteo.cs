using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using BikeDispatch.Cities;
using BikeDispatch.Host.Formats;
using BikeDispatch.Host.Formats.Text;
using NodaTime;
using NodaTime.Text;

namespace BikeDispatch.Host.CityData.Rainfall;

/// <summary>Fetches hourly precipitation from Open-Meteo's archive, or from its forecast.</summary>
internal static partial class OpenMeteo
{
    public const string ArchiveUrl = "https://archive-api.open-meteo.com/v1/archive";

    private const string Advice = "Try again, check --weather-url, or give --weather a file.";
    private const long MaxBytes = 64 * Limits.MiB;
    private const int LongestReason = 200;

    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(1);
    private static readonly LocalDateTimePattern HourPattern = LocalDateTimePattern.CreateWithInvariantCulture(
        "uuuu-MM-dd'T'HH:mm"
    );

    /// <param name="advice">How to fix a failure, where <c>fit</c>'s options do not apply.</param>
    public static async Task<List<RainReading>> FetchAsync(
        Uri address,
        City city,
        LocalDate first,
        LocalDate last,
        ILogger log,
        CancellationToken cancel,
        string? advice = null
    )
    {
        // The address may hold a key, which messages leave out.
        var name = $"Open-Meteo at {address.Authority}";
        var from = city.Calendar.StartOf(first).ToInstant().InUtc().Date;
        var to = city.Calendar.StartOf(last.PlusDays(1)).ToInstant().InUtc().Date;
        var answer = await DownloadAsync(RequestFor(address, city, from, to), name, advice ?? Advice, cancel);
        var newest = answer.IsSuccess ? null : NewestDayIn(ReasonIn(answer.Body));
        var endsEarly = newest < to;
        if (endsEarly)
        {
            // One day too many fails the whole request, so ask for the days that the archive has.
            if (newest < from)
                throw NothingYet(name, first, advice);
            answer = await DownloadAsync(
                RequestFor(address, city, from, newest!.Value),
                name,
                advice ?? Advice,
                cancel
            );
        }

        var readings = ReadingsIn(answer, city.Calendar.Zone, name, advice ?? Advice);
        if (!endsEarly && readings is not [.., { Amount: null }])
            return readings;

        // A day that has only its first hours would look dry.
        var firstMissing = readings
            .Where(reading => reading.Amount is not null)
            .Select(reading => reading.At.Date)
            .LastOrDefault(first);
        if (firstMissing <= first)
            throw NothingYet(name, first, advice);
        if (firstMissing <= last)
        {
            log.Warn(
                $"{name} has no weather yet from {firstMissing:uuuu-MM-dd} on. To use it, fit again in a few days."
            );
        }
        return readings.FindAll(reading => reading.At <= firstMissing.AtMidnight());
    }

    private static InputException NothingYet(string name, LocalDate first, string? advice) =>
        new(
            $"{name} has no weather yet from {first:uuuu-MM-dd} on. "
                + (advice ?? "Try again in a few days, give --weather a file, or leave it out.")
        );

    [GeneratedRegex("out of allowed range from [0-9-]{10} to ([0-9-]{10})")]
    private static partial Regex AllowedRange();

    /// <summary>The archive's last day, if this is the reason for refusing a date.</summary>
    private static LocalDate? NewestDayIn(string reason)
    {
        var date = LocalDatePattern.Iso.Parse(AllowedRange().Match(reason).Groups[1].Value);
        return date.Success ? date.Value : null;
    }

    private static List<RainReading> ReadingsIn(Downloader.Answer answer, DateTimeZone zone, string name, string advice)
    {
        if (!answer.IsSuccess)
            throw new InputException($"{name} answered {(int)answer.Status}{ReasonIn(answer.Body)}. {advice}");
        try
        {
            return Parse(answer.Body, zone);
        }
        catch (Exception error) when (error is JsonException or UnparsableValueException)
        {
            throw new InputException($"{name} did not answer with hourly precipitation. {advice}", error);
        }
    }

    /// <summary>Asks in UTC: the service uses one offset for a whole answer, even over a clock change.</summary>
    private static Uri RequestFor(Uri address, City city, LocalDate from, LocalDate to)
    {
        var middle = CityMiddle.Of(city.Stations);
        var central = city.Stations.Select(station => station.Position).MinBy(middle.KmTo);
        var query = string.Create(
            CultureInfo.InvariantCulture,
            $"latitude={central.Lat:0.###}&longitude={central.Lon:0.###}"
                + $"&start_date={from:uuuu-MM-dd}&end_date={to:uuuu-MM-dd}&hourly=precipitation&timezone=GMT"
        );
        var hasOwnQuery = address.Query.Length > 1;
        return new UriBuilder(address) { Query = hasOwnQuery ? $"{address.Query[1..]}&{query}" : query }.Uri;
    }

    private static async Task<Downloader.Answer> DownloadAsync(
        Uri request,
        string name,
        string advice,
        CancellationToken cancel
    )
    {
        using var downloader = new Downloader(Timeout, TimeProvider.System, MaxBytes);
        try
        {
            return await downloader.GetAsync(request, name, cancel);
        }
        catch (InputException error) when (error.InnerException is { } cause)
        {
            // The downloader's own advice cannot name the weather options.
            throw new InputException($"{name} did not answer: {cause.Message.TrimEnd('.')}. {advice}", cause);
        }
    }

    private static List<RainReading> Parse(byte[] body, DateTimeZone zone)
    {
        var hourly = JsonSerializer.Deserialize<AnswerJson>(body, JsonSerializerOptions.Web)?.Hourly;
        if (hourly?.Time is null || hourly.Time.Length != hourly.Precipitation?.Length)
            throw new JsonException();
        var readings = new List<RainReading>();
        foreach (var (time, millimetres) in hourly.Time.Zip(hourly.Precipitation))
        {
            var localTime = HourPattern.Parse(time ?? "").Value.InUtc().WithZone(zone).LocalDateTime;
            readings.Add(new RainReading(Place: "", localTime, millimetres, IsWet: null));
        }
        return readings;
    }

    private static string ReasonIn(byte[] body)
    {
        try
        {
            var reason = JsonSerializer.Deserialize<AnswerJson>(body, JsonSerializerOptions.Web)?.Reason;
            if (reason is null)
                return "";
            var shortened = reason[..Math.Min(reason.Length, LongestReason)];
            return $": {Spelling.OnOneLine(shortened).TrimEnd('.')}";
        }
        catch (JsonException)
        {
            return "";
        }
    }

    internal sealed record AnswerJson(HourlyJson? Hourly, string? Reason);

    internal sealed record HourlyJson(string?[]? Time, double?[]? Precipitation);
}
