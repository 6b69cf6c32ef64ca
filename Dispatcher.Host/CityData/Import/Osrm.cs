using System.Globalization;
using System.Net;
using System.Text.Json;
using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.CityData.Gbfs;
using BikeDispatch.Host.Formats;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Time;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>Asks an OSRM server's <c>table</c> service for the drives that a city has not measured yet.</summary>
internal sealed class Osrm(Uri server, City city, Downloader downloader, TimeProvider time, ILogger log)
{
    public const int MostStations = 1500;

    /// <summary>A request holds two batches, and a server takes 100 places unless it is set up otherwise.</summary>
    private const int PlacesPerBatch = 50;

    private const int FarthestFromRoadMeters = 1000;
    private const int MostTries = 7;

    private static readonly TimeSpan FirstWait = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(2);

    private readonly string serverName = $"--osrm: {Downloader.Shown(server)}";
    private readonly List<Road> roads = [.. city.Definition.Roads];
    private readonly HashSet<(Place From, Place To)> measured =
    [
        .. city.Definition.Roads.Select(road => (road.From, road.To)),
    ];

    /// <summary>Places that are near no road on the server's map.</summary>
    public HashSet<Place> OffRoad { get; } = [];

    /// <summary>The city's own roads and those measured so far, also after a failure.</summary>
    public IReadOnlyList<Road> Roads => roads;

    /// <returns>The city's own roads, then the new ones.</returns>
    public async Task<List<Road>> MeasureAsync(CancellationToken cancellation)
    {
        if (city.Stations.Count > MostStations)
        {
            throw new InputException(
                $"--osrm measures every pair, for up to {MostStations} stations, not {city.Stations.Count}. "
                    + "Use --zone, or leave it out."
            );
        }

        var batches = city.Places.Chunk(PlacesPerBatch).ToList();
        foreach (var sources in batches)
        {
            foreach (var destinations in batches)
                await MeasureTableAsync(sources, destinations, cancellation);
        }
        if (roads.Count == 0)
        {
            throw new InputException(
                $"{serverName} knows no road between these stations. Check that its map covers the city."
            );
        }
        return roads;
    }

    private static string? CodeOf(JsonElement answer) => answer.Field("code").Text();

    private static IEnumerable<Place[]> Halves(Place[] places) => places.Chunk((places.Length + 1) / 2);

    private async Task MeasureTableAsync(Place[] sources, Place[] destinations, CancellationToken cancellation)
    {
        sources = [.. sources.Except(OffRoad)];
        destinations = [.. destinations.Except(OffRoad)];
        if (sources.All(from => destinations.All(to => from == to || measured.Contains((from, to)))))
            return;
        var answer = await RequestTableAsync(sources, destinations, cancellation);
        var isOnePair = sources.Length == 1 && destinations.Length == 1;
        switch (CodeOf(answer))
        {
            case "Ok":
                MarkOffRoad(sources, answer.Field("sources"));
                MarkOffRoad(destinations, answer.Field("destinations"));
                AddRoads(sources, destinations, answer);
                break;
            case "NoSegment" when isOnePair:
                await CheckOnRoadAsync(sources[0], cancellation);
                await CheckOnRoadAsync(destinations[0], cancellation);
                break;
            case "NoSegment" or "TooBig" when !isOnePair:
                // One place off the map fails the whole request, so halve it until that place is found.
                await MeasureInHalvesAsync(sources, destinations, cancellation);
                break;
            case "NoTable":
                // No route joins these places.
                break;
            default:
                var reason = Spelling.Quote(answer.Field("message", "code").Text());
                throw new InputException(
                    $"{serverName} refused a table: {reason}. Check the server's version and profile."
                );
        }
    }

    private async Task MeasureInHalvesAsync(Place[] sources, Place[] destinations, CancellationToken cancellation)
    {
        if (sources.Length >= destinations.Length)
        {
            foreach (var half in Halves(sources))
                await MeasureTableAsync(half, destinations, cancellation);
        }
        else
        {
            foreach (var half in Halves(destinations))
                await MeasureTableAsync(sources, half, cancellation);
        }
    }

    private async Task CheckOnRoadAsync(Place place, CancellationToken cancellation)
    {
        var answer = await RequestTableAsync([place], [place], cancellation);
        if (CodeOf(answer) == "NoSegment")
            OffRoad.Add(place);
    }

    /// <param name="waypoints">For each place, the nearest point on a road.</param>
    private void MarkOffRoad(Place[] places, JsonElement waypoints)
    {
        foreach (var (place, waypoint) in places.Zip(waypoints.Items()))
        {
            if (waypoint.Field("distance").Number() > FarthestFromRoadMeters)
                OffRoad.Add(place);
        }
    }

    private void AddRoads(Place[] sources, Place[] destinations, JsonElement answer)
    {
        var durationRows = RowsOf(answer, "durations", sources.Length, destinations.Length);
        var distanceRows = RowsOf(answer, "distances", sources.Length, destinations.Length);
        foreach (var (from, durations, distances) in sources.Zip(durationRows, distanceRows))
        {
            foreach (var (to, duration, distance) in destinations.Zip(durations.Items(), distances.Items()))
                AddRoadIfUsable(from, to, duration.Number(), distance.Number());
        }
    }

    private void AddRoadIfUsable(Place from, Place to, double? seconds, double? meters)
    {
        if (from == to || OffRoad.Contains(from) || OffRoad.Contains(to))
            return;
        if (seconds is not (>= 0 and <= Seconds.PerDay) || meters is not (>= 0 and <= TravelFile.MostMeters))
            return;
        var km = Math.Round(meters.Value) / TravelFile.MetersPerKm;
        if (measured.Add((from, to)))
            roads.Add(new Road(from, to, (int)Math.Ceiling(seconds.Value), km));
    }

    private List<JsonElement> RowsOf(JsonElement answer, string table, int rowCount, int columnCount)
    {
        var rows = answer.Field(table).Items().ToList();
        if (rows.Count != rowCount || rows.Exists(row => row.Items().Count() != columnCount))
        {
            throw new InputException(
                $"{serverName} sent no full table of {table}. Use a server that gives both durations and distances."
            );
        }
        return rows;
    }

    private async Task<JsonElement> RequestTableAsync(
        Place[] sources,
        Place[] destinations,
        CancellationToken cancellation
    )
    {
        var answer = await GetPatientlyAsync(TableUrl(sources, destinations), cancellation);
        try
        {
            return JsonElement.Parse(answer.Body);
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{serverName} answered with HTTP {(int)answer.Status} and no table. "
                    + "Check the address, or try again later.",
                error
            );
        }
    }

    /// <summary>Asks a busy server again, after twice as long each time, or later if it says so.</summary>
    private async Task<Downloader.Answer> GetPatientlyAsync(Uri url, CancellationToken cancellation)
    {
        var backOff = FirstWait;
        for (var tries = 1; ; tries++)
        {
            var answer = await downloader.GetAsync(url, serverName, cancellation);
            if (answer.Status is not (HttpStatusCode.TooManyRequests or HttpStatusCode.ServiceUnavailable))
                return answer;

            var wait = downloader.RetryAfter > backOff ? downloader.RetryAfter.Value : backOff;
            var seconds = Math.Ceiling(wait.TotalSeconds);
            var busy = $"{serverName} is busy (HTTP {(int)answer.Status})";
            if (wait > LongestWait)
                throw new InputException($"{busy}, and asks for a wait of {seconds} s. Try again after that.");
            if (tries == MostTries)
                throw new InputException($"{busy} after {tries} tries. Try again later, or use a server of your own.");
            log.Warn($"{busy}. Next try in {seconds} s.");
            await Task.Delay(wait, time, cancellation);
            backOff *= 2;
        }
    }

    /// <summary>The server's address may already name a profile, and may have a query of its own.</summary>
    private Uri TableUrl(Place[] sources, Place[] destinations)
    {
        var service = server.GetLeftPart(UriPartial.Path).TrimEnd('/');
        if (!service.Contains("/table/v1/", StringComparison.Ordinal))
            service += "/table/v1/driving";
        var coordinates = string.Join(';', sources.Concat(destinations).Select(CoordinatesOf));
        var sourceIndices = string.Join(';', Enumerable.Range(0, sources.Length));
        var destinationIndices = string.Join(';', Enumerable.Range(sources.Length, destinations.Length));
        var ownQuery = server.Query.Replace('?', '&');
        return new Uri(
            $"{service}/{coordinates}?sources={sourceIndices}&destinations={destinationIndices}"
                + $"&annotations=duration,distance{ownQuery}"
        );
    }

    private string CoordinatesOf(Place place)
    {
        var position = city.PositionOf(place);
        return string.Create(CultureInfo.InvariantCulture, $"{position.Lon:0.######},{position.Lat:0.######}");
    }
}
