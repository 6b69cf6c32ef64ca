using System.Text.Json;
using System.Text.Json.Serialization;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.Formats.Text;
using NodaTime;

namespace BikeDispatch.Host.CityData.Folder;

/// <summary>Reads and writes demand.json. It names stations by id, so it survives edits to stations.csv.</summary>
internal static partial class DemandFile
{
    public const int Version = 1;

    private const long MostBytes = 512 * Limits.MiB;
    private const float MostPerSlot = 10_000;
    private const int Decimals = 5;
    private const string Advice = "Run `bikedispatch fit` again.";

    public static void Write(Stream stream, City city, DemandModel model, string method)
    {
        var stationCount = city.Stations.Count;
        var document = new Document(
            Version,
            method,
            model.UsualMonth,
            Stations: [.. city.Stations.Select(station => station.Id)],
            Types: [.. DayType.All.Select(type => EntryOf(type, model.Types[type.Index]))],
            Profiles: [.. model.Profiles.Select(rates => ProfileOf(rates, stationCount))],
            Journeys: model.Journeys is null ? null : TableOf(model.Journeys),
            FirstDay: model.FittedOn?.Start.ToDateOnly(),
            LastDay: model.FittedOn?.End.ToDateOnly(),
            model.Variation
        );
        JsonSerializer.Serialize(stream, document, Context.Default.Document);
    }

    public static DemandModel Read(InputFile file, City city, ILogger log)
    {
        var document = Parse(file, log);
        var model = new ModelReader(file.Name, document).Read();
        var newIds = city.Stations.Select(station => station.Id).Except(document.Stations).ToList();
        if (newIds.Count == city.Stations.Count)
            throw Error(file.Name, $"it has none of the stations in {CityFolder.StationsName}");
        if (newIds.Count > 0)
        {
            log.Warn(
                $"{file.Name} does not know {newIds.Count} station(s), such as {Spelling.Quote(newIds[0])}. "
                    + "Each gets the mean demand of its three nearest."
            );
        }

        return DemandTransfer.To(city, model, document.Stations);
    }

    /// <summary>The model for the stations that the file lists, whichever a city has now.</summary>
    public static (DemandModel Model, IReadOnlyList<string> StationIds) ReadAsWritten(InputFile file, ILogger log)
    {
        var document = Parse(file, log);
        return (new ModelReader(file.Name, document).Read(), document.Stations);
    }

    private static TypeEntry EntryOf(DayType type, DayDemand demand) =>
        new(NameOf(type), demand.Profile, demand.Factor);

    private static Profile ProfileOf(DayRates rates, int stationCount)
    {
        float[] RowOf(Side side, int station) =>
            Array.ConvertAll(rates.Of(side, station).ToArray(), rate => MathF.Round(rate, Decimals));

        var stations = Enumerable.Range(0, stationCount);
        return new Profile(
            Rentals: [.. stations.Select(station => RowOf(Side.Rentals, station))],
            Returns: [.. stations.Select(station => RowOf(Side.Returns, station))]
        );
    }

    private static JourneyTable TableOf(Journeys journeys)
    {
        static int[] CellsOf(Journey journey) => [journey.To, journey.Trips, journey.Seconds];

        return new JourneyTable(journeys.Spread, [.. journeys.From.Select(row => Array.ConvertAll(row, CellsOf))]);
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
                    $"{file.Name}: version {newer.Version} is newer than this BikeDispatch, "
                        + $"which reads version {Version}. Update BikeDispatch."
                );
            }

            return JsonSerializer.Deserialize(text, Context.Default.Document) ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{file.Name} line {error.LineNumber + 1}: this is not a demand model, "
                    + $"or it is damaged at {error.Path ?? "$"}. {Advice}",
                error
            );
        }
    }

    private static string NameOf(DayType type)
    {
        var day = HoursJson.DayNames[(int)type.Day - 1];
        var weather = type.Weather switch
        {
            Weather.Sunny => "sunny",
            Weather.Rainy => "rainy",
            _ => "any",
        };
        return $"{day} {type.Month} {weather}";
    }

    private static InputException Error(string file, string problem) => new($"{file}: {problem}. {Advice}");

    /// <summary>Checks a document, and makes the model of the stations that it lists.</summary>
    private sealed class ModelReader(string file, Document document)
    {
        private readonly int stationCount = document.Stations.Length;

        public DemandModel Read()
        {
            if (document.Stations.Any(id => id is null) || document.Stations.Distinct().Count() != stationCount)
                throw Error(file, "stations must be different ids");
            if (document.UsualMonth is < 1 or > 12)
                throw Error(file, "usualMonth must be from 1 to 12");
            return new DemandModel([.. document.Profiles.Select(ReadProfile)], [.. DayType.All.Select(ReadDayType)])
            {
                UsualMonth = document.UsualMonth,
                Journeys = document.Journeys is null ? null : ReadJourneys(document.Journeys),
                FittedOn = ReadFittedOn(),
                Variation = ReadVariation(),
            };
        }

        private DayVariation? ReadVariation()
        {
            var variation = document.Variation;
            if (
                variation is { LevelSpread: < 0 or > DayVariation.MostLevelSpread }
                || variation is { Balancing: < 0 or > DayVariation.MostBalancing }
            )
            {
                throw Error(
                    file,
                    $"variation needs a levelSpread from 0 to {DayVariation.MostLevelSpread} "
                        + $"and a balancing from 0 to {DayVariation.MostBalancing}"
                );
            }
            return variation;
        }

        private DateInterval? ReadFittedOn()
        {
            if (document is not { FirstDay: { } first, LastDay: { } last })
                return null;
            return first <= last
                ? new DateInterval(LocalDate.FromDateOnly(first), LocalDate.FromDateOnly(last))
                : throw Error(file, "firstDay must not be after lastDay");
        }

        private DayRates ReadProfile(Profile? profile, int index)
        {
            if (profile is null || !HasValidRates(profile.Rentals) || !HasValidRates(profile.Returns))
            {
                throw Error(
                    file,
                    $"profiles[{index}] must give each station {DayRates.Slots} rates from 0 to {MostPerSlot}"
                );
            }

            var rates = new DayRates(stationCount);
            for (var station = 0; station < stationCount; station++)
            {
                profile.Rentals[station].CopyTo(rates.Of(Side.Rentals, station));
                profile.Returns[station].CopyTo(rates.Of(Side.Returns, station));
            }
            return rates;
        }

        private bool HasValidRates(float[][] rows)
        {
            static bool IsValid(float[]? row) =>
                row?.Length == DayRates.Slots && Array.TrueForAll(row, rate => rate is >= 0 and <= MostPerSlot);

            return rows.Length == stationCount && rows.All(IsValid);
        }

        private DayDemand ReadDayType(DayType type)
        {
            var name = NameOf(type);
            var entry = Array.Find(document.Types, entry => entry?.Type == name);
            if (entry is not { Profile: >= 0, Factor: >= 0 and <= 1000 } || entry.Profile >= document.Profiles.Length)
                throw Error(file, $"types needs \"{name}\", with one of the profiles and a factor from 0 to 1000");
            return new DayDemand(entry.Profile, entry.Factor);
        }

        private Journeys ReadJourneys(JourneyTable table)
        {
            static Journey JourneyOf(int[] cells) => new(cells[0], cells[1], cells[2]);

            var hasValidRows = table.From.All(row => row is not null && row.All(IsValidJourney));
            if (table.Spread is not (>= 0 and <= 10) || table.From.Length != stationCount || !hasValidRows)
                throw Error(file, "journeys must give each station a list of [station, trips, seconds]");
            return new Journeys([.. table.From.Select(row => Array.ConvertAll(row, JourneyOf))], table.Spread);
        }

        private bool IsValidJourney(int[]? cells) =>
            cells is [var to, var trips, var seconds] && to >= 0 && to < stationCount && trips > 0 && seconds > 0;
    }

    private sealed record Versioned(int Version);

    private sealed record Document(
        int Version,
        string Method,
        int UsualMonth,
        string[] Stations,
        TypeEntry[] Types,
        Profile[] Profiles,
        JourneyTable? Journeys = null,
        DateOnly? FirstDay = null,
        DateOnly? LastDay = null,
        DayVariation? Variation = null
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
