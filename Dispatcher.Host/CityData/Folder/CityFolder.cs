using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Fitting;
using BikeDispatch.Host.CityData.Trips;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Folder;

/// <summary>
/// Reads a city's folder, or the bundled city. Only the files named here are read, so a policy never sees the trips
/// that it will be tested on.
/// </summary>
internal sealed class CityFolder
{
    public const string SettingsName = "city.json";
    public const string StationsName = "stations.csv";
    public const string TravelName = "travel.csv";
    public const string HistoryName = "history.csv";
    public const string DemandName = "demand.json";

    private readonly string? directory;
    private readonly ILogger log;
    private readonly Func<string, InputFile?> findInMemory;

    private CityFolder(string? directory, ILogger log, Func<string, InputFile?>? findInMemory = null)
    {
        this.findInMemory = findInMemory ?? FindBundled;
        this.directory = directory;
        this.log = log;
        var (definition, alerts) = CityJson.Read(
            Require(SettingsName),
            () => StationsFile.Read(Require(StationsName), log),
            log
        );
        Alerts = alerts;
        if (Find(TravelName) is { } travel)
            definition = definition with { Roads = TravelFile.Read(travel, definition.Stations, log) };
        City = new City(definition);
    }

    public City City { get; }

    public bool IsBundled => directory is null;

    public AlertSettings Alerts { get; }

    /// <param name="directory">Null for the bundled city.</param>
    public static CityFolder Open(string? directory, ILogger log)
    {
        if (directory is null || Directory.Exists(directory))
            return new CityFolder(directory, log);
        if (File.Exists(directory))
            throw new InputException($"{directory} is a file. Name the folder that holds {SettingsName}.");
        throw new InputException($"There is no city folder {directory}. Check the path.");
    }

    /// <summary>A city whose files are in no folder.</summary>
    public static CityFolder Of(Func<string, InputFile?> findByName, ILogger log) =>
        new(directory: null, log, findByName);

    /// <summary>The fitted demand, or else a fit on the folder's history. Null if it has neither.</summary>
    public DemandModel? ReadDemand() =>
        ReadFittedDemand() ?? (ReadHistory() is [_, ..] history ? PooledFit.Fit(City, history) : null);

    public DemandModel? ReadFittedDemand() => Find(DemandName) is { } file ? DemandFile.Read(file, City, log) : null;

    /// <summary>Empty if the folder has no history.</summary>
    public List<Trip> ReadHistory() => Find(HistoryName) is { } file ? TripFile.ReadHistory(file, City, log) : [];

    /// <summary>The file of this name, or else the same with ".gz". Null if the folder has neither.</summary>
    public InputFile? Find(string name)
    {
        var plain = FindOne(name);
        var packed = FindOne($"{name}.gz");
        if (plain is not null && packed is not null)
            log.Warn($"{packed.Name} is ignored, because {name} is there too.");
        return plain ?? packed;
    }

    private InputFile Require(string name) =>
        Find(name)
        ?? throw new InputException(
            $"{directory ?? "The bundled city"} has no {name}. A city needs {SettingsName} and {StationsName}."
        );

    private InputFile? FindOne(string name)
    {
        if (directory is null)
            return findInMemory(name);
        var path = Path.Combine(directory, name);
        if (Path.Exists(path))
            return InputFile.At(path);
        // A folder made on Windows may have Stations.CSV.
        var anyCase = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        var found = Directory.EnumerateFiles(directory, name, anyCase).Order(StringComparer.Ordinal).FirstOrDefault();
        return found is null ? null : InputFile.At(found);
    }

    private static InputFile? FindBundled(string name)
    {
        var assembly = typeof(CityFolder).Assembly;
        var resource = $"city/{name}";
        return assembly.GetManifestResourceNames().Contains(resource)
            ? new InputFile($"the bundled {name}", () => assembly.GetManifestResourceStream(resource)!)
            : null;
    }
}
