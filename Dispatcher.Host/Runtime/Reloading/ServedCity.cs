using System.Text;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.CityData.Import;
using BikeDispatch.Host.Formats.Text;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Host.Runtime.Reloading;

/// <summary>A city's folder as it was last read, with the stations that a feed has added, changed or removed since.</summary>
/// <param name="Guessed">Whether the demand is only <see cref="Guess"/>.</param>
/// <param name="Imported">What the feed last gave, which tells its changes from the operator's edits.</param>
internal sealed record ServedCity(
    Forecast Forecast,
    AlertSettings Alerts,
    bool Guessed,
    IReadOnlyList<Station> Imported
)
{
    private const float GuessedTripsPerStandAndDay = 2;

    public static ServedCity Read(string directory, bool needsDemand, ILogger log)
    {
        var folder = CityFolder.Open(directory, log);
        var model = needsDemand ? folder.ReadDemand() : DemandModel.Always(new DayRates(folder.City.Stations.Count));
        var imported = folder.Find(CitySetup.ImportedName) is { } file
            ? StationsFile.Read(file, NullLogger.Instance)
            : [];
        return new ServedCity(
            new Forecast(folder.City, model ?? Guess(folder.City)),
            folder.Alerts,
            model is null,
            imported
        );
    }

    public ServiceOptions ApplyTo(ServiceOptions options) =>
        options with
        {
            Forecast = Forecast,
            Alerts = Alerts,
            DemandGuessed = Guessed,
        };

    /// <summary>
    /// What <c>init --update</c> would make of the folder, worked out in memory. The forecast is the same one if nothing changes.
    /// </summary>
    public ServedCity Following(StationImport feed, ILogger log)
    {
        var old = Forecast.City.Definition;
        var update = new StationsUpdate(InMemory(CityWriter.Stations(old)), old.Stations, Imported, feed);
        if (!update.Any)
            return this with { Imported = update.Imported };
        var listed = feed.Stations.Select(station => station.Id).ToHashSet();
        if (
            2 * update.Removed.Count > old.Stations.Count
            || (update.Added.Count == listed.Count && update.Added.Count > 0)
        )
        {
            log.Warn(
                $"The feed's list lacks most stations of {old.Name}, so it is not followed. Check that --gbfs is this city's feed."
            );
            return this;
        }

        var stations = StationsFile.Read(InMemory(update.Text), log);
        var ids = stations.Select(station => station.Id).ToHashSet();
        var city = new City(
            old with
            {
                Stations = stations,
                Roads =
                    old.Roads.Count == 0
                        ? []
                        : TravelFile.Read(InMemory(CityWriter.Roads(old)), stations, NullLogger.Instance),
                Valets = [.. old.Valets.Where(valet => ids.Contains(valet.Station))],
            }
        );
        log.Warn(
            $"The feed's stations differ: {update.Added.Count} new, {update.Removed.Count} removed, {update.Changed.Count} changed. "
                + "The service follows them. To save them in the city's folder, run `bikedispatch init DIR --update --gbfs URL`."
        );
        var model = Guessed
            ? Guess(city)
            : DemandTransfer.To(city, Forecast.Model, [.. old.Stations.Select(station => station.Id)]);
        return this with { Forecast = new Forecast(city, model), Imported = update.Imported };
    }

    /// <summary>
    /// As many returns as rentals, at every hour. Under it the best stock is half full, and the worst are empty and full.
    /// </summary>
    private static DemandModel Guess(City city)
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
