using System.Text.Json;
using System.Text.Json.Serialization;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Folder;

/// <summary>Reads and writes demand.json. Stations go by id, so the model outlives edits to stations.csv.</summary>
internal static partial class DemandFile
{
    public const int Version = 1;

    private const long MostBytes = 512L << 20;
    private const float MostPerSlot = 10_000;
    private const int Decimals = 5;
    private const string Mend = "Run `bikedispatch fit` again.";

    public static void Write(Stream stream, City city, DemandModel model, string method)
    {
        var stations = Enumerable.Range(0, city.Stations.Count);
        var document = new Document(
            Version,
            method,
            model.UsualMonth,
            [.. stations.Select(city.IdOf)],
            [
                .. DayType.All.Select(type => new TypeEntry(
                    NameOf(type),
                    model.Types[type.Index].Profile,
                    model.Types[type.Index].Factor
                )),
            ],
            [
                .. model.Profiles.Select(profile => new Profile(
                    Rows(profile, Side.Rentals),
                    Rows(profile, Side.Returns)
                )),
            ],
            model.Journeys is not { } journeys
                ? null
                : new JourneyTable(
                    journeys.Spread,
                    [
                        .. journeys.From.Select(row =>
                            Array.ConvertAll(row, journey => new[] { journey.To, journey.Trips, journey.Seconds })
                        ),
                    ]
                )
        );
        JsonSerializer.Serialize(stream, document, Context.Default.Document);

        float[][] Rows(DayRates rates, Side side) =>
            [
                .. stations.Select(s =>
                    Array.ConvertAll(rates.Of(side, s).ToArray(), rate => MathF.Round(rate, Decimals))
                ),
            ];
    }

    public static DemandModel Read(InputFile file, City city, ILogger log)
    {
        var document = Parse(file, log);
        var count = document.Stations.Length;
        Require(
            document.Stations.All(id => id is not null) && document.Stations.Distinct().Count() == count,
            "stations must be different ids"
        );
        Require(document.UsualMonth is >= 1 and <= 12, "usualMonth must be from 1 to 12");
        var types = document
            .Types.Where(type => type is not null)
            .DistinctBy(type => type.Type)
            .ToDictionary(type => type.Type);
        var model = new DemandModel([.. document.Profiles.Select(RatesOf)], [.. DayType.All.Select(DemandOf)])
        {
            UsualMonth = document.UsualMonth,
            Journeys = document.Journeys is { } journeys ? JourneysOf(journeys) : null,
        };

        var fresh = city.Stations.Select(station => station.Id).Except(document.Stations).ToList();
        Require(fresh.Count < city.Stations.Count, $"it has none of the stations in {CityFolder.StationsName}");
        if (fresh.Count > 0)
        {
            log.Warn(
                $"{file.Name} does not know {fresh.Count} station(s), such as {Spelling.Quote(fresh[0])}. Each gets the mean demand of its three nearest."
            );
        }

        return DemandTransfer.To(city, model, document.Stations);

        void Require(bool holds, string rule)
        {
            if (!holds)
                throw new InputException($"{file.Name}: {rule}. {Mend}");
        }

        DayDemand DemandOf(DayType type)
        {
            var entry = types.GetValueOrDefault(NameOf(type));
            Require(
                entry is { Profile: >= 0, Factor: >= 0 and <= 1000 } && entry.Profile < document.Profiles.Length,
                $"types needs \"{NameOf(type)}\", with one of the profiles and a factor from 0 to 1000"
            );
            return new DayDemand(entry!.Profile, entry.Factor);
        }

        DayRates RatesOf(Profile? profile, int index)
        {
            var rates = new DayRates(count);
            foreach (var (side, rows) in new[] { (Side.Rentals, profile?.Rentals), (Side.Returns, profile?.Returns) })
            {
                Require(
                    rows?.Length == count
                        && rows.All(row =>
                            row?.Length == DayRates.Slots
                            && Array.TrueForAll(row, rate => rate is >= 0 and <= MostPerSlot)
                        ),
                    $"profiles[{index}] must give each station {DayRates.Slots} rates from 0 to {MostPerSlot}"
                );
                for (var station = 0; station < count; station++)
                    rows![station].CopyTo(rates.Of(side, station));
            }
            return rates;
        }

        Journeys JourneysOf(JourneyTable table)
        {
            Require(
                table.Spread is >= 0 and <= 10
                    && table.From.Length == count
                    && table.From.All(row =>
                        row?.All(journey => journey is [>= 0, > 0, > 0] && journey[0] < count) == true
                    ),
                "journeys must give each station a list of [station, trips, seconds]"
            );
            return new Journeys(
                [
                    .. table.From.Select(row =>
                        Array.ConvertAll(row, cells => new Journey(cells[0], cells[1], cells[2]))
                    ),
                ],
                table.Spread
            );
        }
    }

    private static Document Parse(InputFile file, ILogger log)
    {
        using var reader = file.OpenText(MostBytes, log);
        var text = reader.ReadToEnd();
        try
        {
            // The version is read alone first, since a newer format may not fit ours at all.
            if (JsonSerializer.Deserialize(text, Context.Default.Versioned) is { Version: > Version } newer)
            {
                throw new InputException(
                    $"{file.Name}: version {newer.Version} is newer than this BikeDispatch, which reads version {Version}. Update BikeDispatch."
                );
            }

            return JsonSerializer.Deserialize(text, Context.Default.Document) ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{file.Name} line {error.LineNumber + 1}: this is not a demand model, or it is damaged at {error.Path ?? "$"}. {Mend}",
                error
            );
        }
    }

    private static string NameOf(DayType type) =>
        $"{VansJson.DayNames[(int)type.Day - 1]} {type.Month} {type.Weather switch { BikeDispatch.Demand.Weather.Sunny => "sunny", BikeDispatch.Demand.Weather.Rainy => "rainy", _ => "any" }}";

    private sealed record Versioned(int Version);

    private sealed record Document(
        int Version,
        string Method,
        int UsualMonth,
        string[] Stations,
        TypeEntry[] Types,
        Profile[] Profiles,
        JourneyTable? Journeys = null
    );

    private sealed record TypeEntry(string Type, int Profile, float Factor);

    private sealed record Profile(float[][] Rentals, float[][] Returns);

    private sealed record JourneyTable(float Spread, int[][][] From);

    [JsonSerializable(typeof(Document))]
    [JsonSerializable(typeof(Versioned))]
    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip
    )]
    private sealed partial class Context : JsonSerializerContext;
}
