using System.Text;
using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.CityData.Gbfs;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats;
using BikeDispatch.Host.Formats.Text;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>Makes or updates a city folder. Nothing is written until everything has been read and worked out.</summary>
internal sealed record CitySetup(string Folder, Downloader Downloader, ILogger Log)
{
    /// <summary>The stations as the source last gave them, which tells the operator's edits from the source's changes.</summary>
    public const string ImportedName = "imported.csv";

    public string? Gbfs { get; init; }

    public string? Sheet { get; init; }

    public string? Zone { get; init; }

    public Uri? OsrmServer { get; init; }

    public async Task<InitReport> MakeAsync(
        string? name,
        string? timeZone,
        string? country,
        bool force,
        CancellationToken cancellation
    )
    {
        if (
            !force
            && new[]
            {
                CityFolder.SettingsName,
                CityFolder.StationsName,
                ImportedName,
                CityFolder.TravelName,
            }.FirstOrDefault(file => Holds(file) && (file != CityFolder.TravelName || OsrmServer is not null))
                is { } held
        )
        {
            throw new InputException(
                $"{Folder} already has {held}. Add --update to keep your edits, or --force to start afresh."
            );
        }

        var intake = await ReadAsync(cancellation);
        List<Station> imported = [.. intake.Stations];
        if (Zone is not null)
            intake.KeepZone(Zone);
        var folderName = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(Folder)));
        name = new[] { name, intake.Name, folderName, "City" }.First(text => !string.IsNullOrWhiteSpace(text))!;
        var city = DefaultCitySettings.For(intake, Spelling.OnOneLine(name), timeZone, country);
        if (OsrmServer is null && Holds(CityFolder.TravelName))
        {
            intake.Assumed.Add(
                $"The {CityFolder.TravelName} that was there still holds. Delete it if the depot or the stations have moved."
            );
        }
        else if (OsrmServer is null)
        {
            intake.Assumed.Add(
                $"Vans drive at {city.Travel.SpeedKmh} km/h, {city.Travel.Detour} times as far as the crow flies. For road times, use --osrm."
            );
        }

        List<(string, string)> files =
        [
            (CityFolder.StationsName, CityWriter.Stations(city)),
            (ImportedName, CityWriter.Stations(city with { Stations = imported })),
            (CityFolder.SettingsName, CityWriter.Settings(city)),
        ];
        return new InitReport(Folder, await FinishAsync(city, files, cancellation), intake, null, Updated: false);
    }

    public async Task<InitReport> UpdateAsync(CancellationToken cancellation)
    {
        var folder = CityFolder.Open(Folder, Log);
        var city = folder.City.Definition;
        if (Gbfs is null && Sheet is null)
        {
            return new InitReport(
                Folder,
                await FinishAsync(city, [], cancellation),
                new StationImport(),
                null,
                Updated: true
            );
        }

        var intake = await ReadAsync(cancellation);
        if (Zone is not null)
            intake.KeepZone(Zone);
        var imported = folder.Find(ImportedName) is { } file ? StationsFile.Read(file, NullLogger.Instance) : [];
        if (imported.Count == 0)
        {
            intake.Assumed.Add(
                $"There was no {ImportedName}, so every row counts as your own: none is changed or removed this time."
            );
        }

        var update = new StationsUpdate(folder.Find(CityFolder.StationsName)!, city.Stations, imported, intake);
        if (2 * update.Removed.Count > city.Stations.Count && update.Removed.Count > 2)
        {
            throw new InputException(
                $"The source lacks {update.Removed.Count} of the {city.Stations.Count} stations in {Folder}, so nothing is changed. "
                    + "Check that it is this city's; if so, delete those rows first, or start afresh with --force."
            );
        }

        List<(string, string)> files = [];
        if (update.Any)
        {
            var text = update.Text;
            files.Add((CityFolder.StationsName, text));
            var stations = StationsFile.Read(
                new InputFile($"the new {CityFolder.StationsName}", () =>
                    new MemoryStream(Encoding.UTF8.GetBytes(text))
                ),
                Log
            );
            city = city with { Stations = stations, Roads = [] };
            if (folder.Find(CityFolder.TravelName) is { } travel)
                city = city with { Roads = TravelFile.Read(travel, stations, NullLogger.Instance) };
        }
        files.Add((ImportedName, CityWriter.Stations(city with { Stations = update.Imported })));
        return new InitReport(Folder, await FinishAsync(city, files, cancellation), intake, update, Updated: true);
    }

    private bool Holds(string name) =>
        Directory.Exists(Folder)
        && new[] { name, $"{name}.gz" }.Any(file =>
            Directory
                .EnumerateFiles(Folder, file, new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive })
                .Any()
        );

    private async Task<StationImport> ReadAsync(CancellationToken cancellation)
    {
        if (
            Sheet is { Length: > 0 }
            && Path.GetFullPath(Sheet) == Path.GetFullPath(Path.Combine(Folder, CityFolder.StationsName))
        )
        {
            throw new InputException(
                $"--stations: {Sheet} is the file that init writes. Rename it, or name another folder for the city."
            );
        }

        var intake = Sheet is not null
            ? SheetStationImport.Read(InputFile.At(Sheet), Log)
            : await GbfsStationImport.ReadAsync(
                await GbfsSource.OpenAsync(Gbfs!, Downloader, Log, cancellation),
                cancellation
            );
        var reasons = intake
            .Aside.GroupBy(row => row.Reason)
            .Select(reason => $"{reason.Count()} {reason.Key}, first {reason.First().Place}");
        return intake.Stations.Count > 0
            ? intake
            : throw new InputException(
                $"{Sheet ?? "The feed"} gives no usable station ({string.Join("; ", reasons.DefaultIfEmpty("it has no rows"))}). "
                    + "Each needs an id, its latitude and longitude in degrees, and stands."
            );
    }

    private async Task<CityDefinition> FinishAsync(
        CityDefinition city,
        List<(string, string)> files,
        CancellationToken cancellation
    )
    {
        if (OsrmServer is not null)
        {
            var places = new City(city);
            var osrm = new Osrm(OsrmServer, places, Downloader);
            var had = city.Roads.Count;
            city = city with { Roads = await osrm.MeasureAsync(cancellation) };
            if (osrm.OffRoad.Count > 0)
            {
                Log.Warn(
                    $"--osrm: {osrm.OffRoad.Count} places are near no road, first {Spelling.Quote(places.IdOf(places.Places.First(osrm.OffRoad.Contains)))}."
                );
            }

            if (city.Stations.Count * (city.Stations.Count + 1) - city.Roads.Count is > 0 and var missing)
            {
                Log.Warn(
                    $"--osrm: {missing} drives have no route, and go by the speed and detour in {CityFolder.SettingsName}."
                );
            }

            if (city.Roads.Count > had)
                files.Insert(0, (CityFolder.TravelName, CityWriter.Roads(city)));
        }
        FolderWriter.Write(Folder, files);
        return city;
    }
}
