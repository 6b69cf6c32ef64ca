using System.Globalization;
using System.Text.Json;
using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.CityData.Gbfs;
using BikeDispatch.Host.Formats;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Time;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>Asks an OSRM server's <c>table</c> service for the drives that a city has not measured yet.</summary>
internal sealed class Osrm(Uri server, City city, Downloader downloader)
{
    public const int MostStations = 1500;

    // A server takes 100 coordinates a request unless it is set up otherwise.
    private const int Batch = 50;
    private const int FarthestSnapMeters = 1000;

    private readonly string name = $"--osrm: {Downloader.Shown(server)}";
    private readonly List<Road> roads = [.. city.Definition.Roads];
    private readonly HashSet<(Place From, Place To)> known =
    [
        .. city.Definition.Roads.Select(road => (road.From, road.To)),
    ];

    /// <summary>Places that are near no road on the server's map.</summary>
    public HashSet<Place> OffRoad { get; } = [];

    /// <returns>The city's own roads, then the new ones.</returns>
    public async Task<List<Road>> MeasureAsync(CancellationToken cancellation)
    {
        if (city.Stations.Count > MostStations)
        {
            throw new InputException(
                $"--osrm measures every pair, for up to {MostStations} stations, not {city.Stations.Count}. Use --zone, or leave it out."
            );
        }

        var batches = city.Places.Chunk(Batch).ToList();
        foreach (var from in batches)
        {
            foreach (var to in batches)
                await MeasureAsync(from, to, cancellation);
        }
        return roads.Count > 0
            ? roads
            : throw new InputException(
                $"{name} knows no road between these stations. Check that its map covers the city."
            );
    }

    private async Task MeasureAsync(Place[] from, Place[] to, CancellationToken cancellation)
    {
        from = [.. from.Except(OffRoad)];
        to = [.. to.Except(OffRoad)];
        if (from.All(a => to.All(b => a == b || known.Contains((a, b)))))
            return;
        var answer = await AskAsync(from, to, cancellation);
        var code = answer.Field("code").Text();
        if (code == "Ok")
        {
            Keep(from, to, answer);
        }
        else if (code == "NoSegment" && from.Length + to.Length == 2)
        {
            foreach (var place in new[] { from[0], to[0] })
            {
                if ((await AskAsync([place], [place], cancellation)).Field("code").Text() == "NoSegment")
                    OffRoad.Add(place);
            }
        }
        else if (code is "NoSegment" or "TooBig" && from.Length + to.Length > 2)
        {
            // One point off the map fails the whole request, so halve it until that point is found.
            var splitsFrom = from.Length >= to.Length;
            var longer = splitsFrom ? from : to;
            foreach (var half in longer.Chunk((longer.Length + 1) / 2))
                await MeasureAsync(splitsFrom ? half : from, splitsFrom ? to : half, cancellation);
        }
        else if (code != "NoTable")
        {
            throw new InputException(
                $"{name} refused a table: {Spelling.Quote(answer.Field("message", "code").Text())}. Check the server's version and profile."
            );
        }
    }

    private void Keep(Place[] from, Place[] to, JsonElement answer)
    {
        var points = from.Zip(answer.Field("sources").Items()).Concat(to.Zip(answer.Field("destinations").Items()));
        OffRoad.UnionWith(
            points
                .Where(point => point.Second.Field("distance").Number() > FarthestSnapMeters)
                .Select(point => point.First)
        );
        foreach (var (a, times, lengths) in from.Zip(Matrix("durations"), Matrix("distances")))
        {
            foreach (var (b, time, length) in to.Zip(times.Items(), lengths.Items()))
            {
                if (
                    a != b
                    && !OffRoad.Contains(a)
                    && !OffRoad.Contains(b)
                    && (time.Number(), length.Number())
                        is (
                            >= 0
                                and <= Seconds.PerDay
                                and var seconds,
                            >= 0
                                and <= TravelFile.MostMeters
                                and var meters
                        )
                    && known.Add((a, b))
                )
                {
                    roads.Add(new Road(a, b, (int)Math.Ceiling(seconds), Math.Round(meters) / 1000));
                }
            }
        }

        IEnumerable<JsonElement> Matrix(string key) =>
            answer.Field(key).Items() is var rows
            && rows.Count() == from.Length
            && rows.All(row => row.Items().Count() == to.Length)
                ? rows
                : throw new InputException(
                    $"{name} sent no full table of {key}. Use a server that gives both durations and distances."
                );
    }

    private async Task<JsonElement> AskAsync(Place[] from, Place[] to, CancellationToken cancellation)
    {
        var points = from.Concat(to)
            .Select(city.PositionOf)
            .Select(at => string.Create(CultureInfo.InvariantCulture, $"{at.Lon:0.######},{at.Lat:0.######}"));
        var root = server.GetLeftPart(UriPartial.Path).TrimEnd('/');
        var url =
            $"{root}{(root.Contains("/table/v1/", StringComparison.Ordinal) ? "" : "/table/v1/driving")}/{string.Join(';', points)}"
            + $"?sources={string.Join(';', Enumerable.Range(0, from.Length))}&destinations={string.Join(';', Enumerable.Range(from.Length, to.Length))}"
            + $"&annotations=duration,distance{server.Query.Replace('?', '&')}";
        var answer = await downloader.GetAsync(new Uri(url), name, cancellation);
        try
        {
            return JsonElement.Parse(answer.Body);
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{name} answered with HTTP {(int)answer.Status} and no table. Check the address, or try again later.",
                error
            );
        }
    }
}
