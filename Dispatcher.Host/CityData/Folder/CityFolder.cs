using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Fitting;
using BikeDispatch.Host.CityData.Trips;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Folder;

/// <summary>A city's folder, or the bundled city. It is only read, and only the files named here, so never the trips to replay.</summary>
internal sealed class CityFolder
{
    public const string SettingsName = "city.json";
    public const string StationsName = "stations.csv";
    public const string TravelName = "travel.csv";
    public const string HistoryName = "history.csv";
    public const string DemandName = "demand.json";

    private readonly string? directory;
    private readonly ILogger log;

    private CityFolder(string? directory, ILogger log)
    {
        this.directory = directory;
        this.log = log;
        (var definition, Alerts) = CityJson.Read(
            Require(SettingsName),
            () => StationsFile.Read(Require(StationsName), log),
            log
        );
        if (Find(TravelName) is { } travel)
            definition = definition with { Roads = TravelFile.Read(travel, definition.Stations, log) };
        City = new City(definition);
    }

    public City City { get; }

    public AlertSettings Alerts { get; }

    /// <param name="directory">Null for the bundled city.</param>
    public static CityFolder Open(string? directory, ILogger log) =>
        directory is null || Directory.Exists(directory) ? new CityFolder(directory, log)
        : File.Exists(directory)
            ? throw new InputException($"{directory} is a file. Name the folder that holds {SettingsName}.")
        : throw new InputException($"There is no city folder {directory}. Check the path.");

    /// <summary>The fitted demand, or else a fit on the folder's history. Null if it has neither.</summary>
    public DemandModel? ReadDemand() =>
        Find(DemandName) is { } fitted ? DemandFile.Read(fitted, City, log)
        : Find(HistoryName) is { } history ? PooledFit.Fit(City, TripFile.ReadHistory(history, City, log))
        : null;

    private InputFile Require(string name) =>
        Find(name)
        ?? throw new InputException(
            $"{directory ?? "The bundled city"} has no {name}. A city needs {SettingsName} and {StationsName}."
        );

    public InputFile? Find(string name)
    {
        var plain = FindExactly(name);
        var packed = FindExactly($"{name}.gz");
        if (plain is not null && packed is not null)
            log.Warn($"{packed.Name} is ignored, because {name} is there too.");
        return plain ?? packed;
    }

    private InputFile? FindExactly(string name)
    {
        if (directory is null)
        {
            var assembly = typeof(CityFolder).Assembly;
            var resource = $"city/{name}";
            return assembly.GetManifestResourceNames().Contains(resource)
                ? new InputFile($"the bundled {name}", () => assembly.GetManifestResourceStream(resource)!)
                : null;
        }
        var path = Path.Combine(directory, name);
        if (Path.Exists(path))
            return InputFile.At(path);
        // A folder made on Windows may have Stations.CSV.
        var anyCase = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        return
            Directory.EnumerateFiles(directory, name, anyCase).Order(StringComparer.Ordinal).FirstOrDefault()
                is { } found
            ? InputFile.At(found)
            : null;
    }
}
