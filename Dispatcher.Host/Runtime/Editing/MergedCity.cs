using System.Security.Cryptography;
using System.Text;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.CityData.Import;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime.State;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Host.Runtime.Editing;

/// <summary>A city's folder as it was last read, with the stations that a feed has added, changed or removed.</summary>
/// <param name="Imported">What the feed last gave. It tells the feed's changes from the operator's edits.</param>
internal sealed record MergedCity(ServedCity Served, IReadOnlyList<Station> Imported)
{
    private const float GuessedTripsPerStandAndDay = 2;

    /// <summary>Which of the feed's new stations are wanted.</summary>
    private ImportOptions Options { get; init; } = ImportOptions.None;

    /// <summary>A hash of the file that the folder's own demand comes from. Empty if it has none.</summary>
    public string DemandHash { get; private init; } = "";

    /// <summary>The ids of the stations that the folder itself knows. Null if it could not be read.</summary>
    public IReadOnlySet<string>? FolderIds { get; private init; }

    public static MergedCity Read(string directory, bool needsDemand, ILogger log)
    {
        var folder = CityFolder.Open(directory, log);
        var demandHash = HashOf(folder.Find(CityFolder.DemandName) ?? folder.Find(CityFolder.HistoryName));
        var model = needsDemand ? folder.ReadDemand() : DemandModel.Always(new DayRates(folder.City.Stations.Count));
        var importedFile = folder.Find(CitySetup.ImportedName);
        var imported = importedFile is null ? [] : StationsFile.Read(importedFile, NullLogger.Instance);
        var served = new ServedCity(new Forecast(folder.City, model ?? GuessDemand(folder.City)))
        {
            Alerts = folder.Alerts,
            DemandGuessed = model is null,
        };
        return new MergedCity(served, imported)
        {
            Options = ImportOptions.Read(folder, log),
            DemandHash = demandHash,
            FolderIds = folder.City.Stations.Concat(imported).Select(station => station.Id).ToHashSet(),
        };
    }

    /// <summary>A model that the operator has put in the folder since then beats the learnt one.</summary>
    /// <returns>Null if it can be used.</returns>
    public string? WhyNotUse(LearntDemand learnt)
    {
        if (DemandHash.Length > 0 && DemandHash != learnt.DemandHash)
            return "The city's own model has changed since, and is used in its place.";
        var isThisCity =
            FeedIdentity.IsSame(learnt.Stations, Served.City.Stations)
            && learnt.StationIds.Any(id => Served.City.TryFindStation(id, out _));
        return isThisCity
            ? null
            : "It is for other stations. Give each city its own --data folder, or refits mix their counts.";
    }

    public MergedCity With(LearntDemand? learnt)
    {
        if (learnt is null || WhyNotUse(learnt) is not null)
            return this;
        var forecast = new Forecast(Served.City, DemandTransfer.To(Served.City, learnt.Model, learnt.StationIds));
        return this with { Served = Served with { Forecast = forecast, DemandGuessed = false, DemandLearnt = true } };
    }

    /// <summary>What <c>init --update</c> would make of the folder, worked out in memory.</summary>
    /// <returns>The same <see cref="Served"/> if no station changes.</returns>
    public MergedCity WithStationsOf(StationImport feed, ILogger log)
    {
        var old = Served.City.Definition;
        var update = new StationsUpdate(InMemory(CityWriter.Stations(old)), old.Stations, Imported, feed, Options);
        if (!update.Any)
            return this with { Imported = update.Imported };

        var city = WithStations(old, StationsFile.Read(InMemory(update.Text), log));
        log.Warn(
            $"The feed's stations differ: {update.Added.Count} new, {update.Removed.Count} removed, "
                + $"{update.Changed.Count} changed. The service follows them. "
                + "To save them in the city's folder, run `bikedispatch init DIR --update --gbfs URL`."
        );
        string[] oldIds = [.. old.Stations.Select(station => station.Id)];
        var model = Served.DemandGuessed ? GuessDemand(city) : DemandTransfer.To(city, Served.Forecast.Model, oldIds);
        return this with { Served = Served with { Forecast = new Forecast(city, model) }, Imported = update.Imported };
    }

    private static string HashOf(InputFile? file)
    {
        using var bytes = file?.OpenBytes();
        return bytes is null ? "" : Convert.ToHexStringLower(SHA256.HashData(bytes));
    }

    private static City WithStations(CityDefinition old, IReadOnlyList<Station> stations)
    {
        var ids = stations.Select(station => station.Id).ToHashSet();
        var roads =
            old.Roads.Count == 0 ? [] : TravelFile.Read(InMemory(CityWriter.Roads(old)), stations, NullLogger.Instance);
        var valets = old.Valets.Where(valet => ids.Contains(valet.Station));
        var rules = old.ServiceRules.Select(rule => WithOnlyStations(rule, ids)).OfType<ServiceRule>();
        return new City(
            old with
            {
                Stations = stations,
                Roads = roads,
                Valets = [.. valets],
                ServiceRules = [.. rules],
            }
        );
    }

    /// <returns>Null if none of its group is left.</returns>
    private static ServiceRule? WithOnlyStations(ServiceRule rule, HashSet<string> ids)
    {
        if (rule.Scope is not RuleScope.Group group)
            return rule;
        string[] left = [.. group.Stations.Where(ids.Contains)];
        return left.Length == 0 ? null : rule with { Scope = group with { Stations = left } };
    }

    /// <summary>As many returns as rentals, at every hour. The best stock is then half full.</summary>
    private static DemandModel GuessDemand(City city)
    {
        var rates = new DayRates(city.Stations.Count);
        foreach (var (index, station) in city.Stations.Index())
        {
            rates.Rentals(index).Fill(station.Capacity * GuessedTripsPerStandAndDay / DayRates.Slots);
            rates.Rentals(index).CopyTo(rates.Returns(index));
        }
        return DemandModel.Always(rates);
    }

    private static InputFile InMemory(string text) =>
        new("the feed's stations", () => new MemoryStream(Encoding.UTF8.GetBytes(text)));
}
