using System.Text;
using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.CityData.Gbfs;
using BikeDispatch.Host.Formats;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>Makes or updates a city folder. Nothing is written until the stations have been read and checked.</summary>
internal sealed record CitySetup(string Folder, Downloader Downloader, ILogger Log)
{
    /// <summary>
    /// The file of the stations as the source last gave them. It tells the operator's edits from the source's changes.
    /// </summary>
    public const string ImportedName = "imported.csv";

    /// <summary>An update may remove this many stations, even if they are most of the city.</summary>
    private const int RemovalsAlwaysAllowed = 2;

    /// <summary>The address or folder of a GBFS feed.</summary>
    public string? Gbfs { get; init; }

    /// <summary>The path of a list of stations.</summary>
    public string? Sheet { get; init; }

    /// <summary>How to decode the list of stations.</summary>
    public EncodingChoice SheetEncoding { get; init; } = new();

    public ColumnMap Columns { get; init; } = new();

    /// <summary>The stands of a station whose source gives none.</summary>
    public int? DefaultStands { get; init; }

    public StationChoice Choice { get; init; } = StationChoice.All;

    /// <summary>The part of the country whose public holidays a new city takes.</summary>
    public string? Region { get; init; }

    /// <summary>False for a city that runs at once: a guessed shift raises an alert when nobody starts it.</summary>
    public bool GuessesRoster { get; init; } = true;

    public Uri? OsrmServer { get; init; }

    /// <summary>Times the waits for a busy OSRM server.</summary>
    public TimeProvider Time { get; init; } = TimeProvider.System;

    private ImportOptions GivenOptions =>
        new(Choice, DefaultStands, Columns.Named.Any() ? Columns.ToString() : null, SheetEncoding.Named?.WebName);

    public async Task<CitySetupResult> MakeAsync(
        string? name,
        string? timeZone,
        string? country,
        bool force,
        CancellationToken cancellation
    )
    {
        if (!force)
            RefuseToOverwrite();
        var import = await ReadSourceAsync(cancellation);
        List<Station> offered = [.. import.Stations];
        Choice.Apply(import);
        StationReview.Review(import, townsAreChosen: Choice.Towns.Count > 0);
        var city = DefaultCitySettings.For(import, ChooseName(name, import), timeZone, country, GuessesRoster);
        city = DefaultCitySettings.InRegion(city, Region, import);
        if (OsrmServer is null)
            import.Assumed.Add(TravelAssumption(city));

        List<(string Name, string Text)> files =
        [
            (CityFolder.StationsName, CityWriter.Stations(city)),
            (ImportedName, CityWriter.Stations(city with { Stations = offered })),
            (CityFolder.SettingsName, CityWriter.Settings(city)),
        ];
        // An earlier city's options must not outlive it.
        if (!GivenOptions.IsEmpty || HasFile(ImportOptions.FileName))
            files.Add((ImportOptions.FileName, GivenOptions.Text));
        city = await AddRoadsAndWriteAsync(city, files, cancellation);
        return new CitySetupResult(Folder, city, import, IsUpdate: false) { Sheet = Sheet };
    }

    public async Task<CitySetupResult> UpdateAsync(CancellationToken cancellation)
    {
        var folder = CityFolder.Open(Folder, Log);
        var city = folder.City.Definition;
        List<(string Name, string Text)> files = [];
        if (Gbfs is null && Sheet is null)
        {
            city = await AddRoadsAndWriteAsync(city, files, cancellation);
            return new CitySetupResult(Folder, city, new StationImport(), IsUpdate: true);
        }

        var earlier = ImportOptions.Read(folder, Log);
        var options = earlier.FollowedBy(GivenOptions);
        if (options.Text != earlier.Text)
            files.Add((ImportOptions.FileName, options.Text));
        var import = await ReadSourceAgainAsync(options, cancellation);
        Choice.Apply(import);
        if (!earlier.IsEmpty)
        {
            var unwanted = import.Stations.Count - options.Choice.WantedAmong(import.Stations).Count;
            import.Assumed.Add(
                $"The options that you gave before still hold, and leave out {unwanted} of the source's stations. "
                    + $"They are in {ImportOptions.FileName}."
            );
        }
        SwappedPositions.Refuse(import.Stations, city.Calendar.Zone);
        var lastImported = folder.Find(ImportedName) is { } file ? StationsFile.Read(file, NullLogger.Instance) : [];
        if (lastImported.Count == 0)
        {
            import.Assumed.Add(
                $"There was no {ImportedName}, so every row counts as your own: none is changed or removed this time."
            );
        }

        var stationsFile = folder.Find(CityFolder.StationsName)!;
        var followed = Renumbering.Follow(import, [.. lastImported, .. city.Stations]);
        if (Renumbering.Describe(followed.CityIds) is { } renumbered)
            import.Assumed.Add(renumbered);
        var update = new StationsUpdate(stationsFile, city.Stations, lastImported, followed, options);
        RefuseToRemoveMost(update.Removed.Count, city.Stations.Count);
        if (update.Any)
        {
            var stationsText = update.Text;
            files.Add((CityFolder.StationsName, stationsText));
            city = WithStations(folder, stationsText);
        }
        files.Add((ImportedName, CityWriter.Stations(city with { Stations = update.Imported })));
        city = await AddRoadsAndWriteAsync(city, files, cancellation);
        return new CitySetupResult(Folder, city, import, IsUpdate: true) { Changes = update, Sheet = Sheet };
    }

    private void RefuseToOverwrite()
    {
        List<string> toWrite = [CityFolder.SettingsName, CityFolder.StationsName, ImportedName];
        if (OsrmServer is not null)
            toWrite.Add(CityFolder.TravelName);
        if (toWrite.Find(HasFile) is { } existing)
        {
            throw new InputException(
                $"{Folder} already has {existing}. Add --update to keep your edits, or --force to start afresh."
            );
        }
    }

    /// <summary>A source that lacks most of the stations is probably another city's.</summary>
    private void RefuseToRemoveMost(int removed, int total)
    {
        if (2 * removed > total && removed > RemovalsAlwaysAllowed)
        {
            throw new InputException(
                $"The source lacks {removed} of the {total} stations in {Folder}, so nothing is changed. "
                    + "Check that it is this city's; if so, delete those rows first, or start afresh with --force."
            );
        }
    }

    /// <summary>Whether the folder has this file, in any case, packed or not.</summary>
    private bool HasFile(string name)
    {
        if (!Directory.Exists(Folder))
            return false;
        var anyCase = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        return Directory.EnumerateFiles(Folder, name, anyCase).Any()
            || Directory.EnumerateFiles(Folder, $"{name}.gz", anyCase).Any();
    }

    private string ChooseName(string? givenName, StationImport import)
    {
        var folderName = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(Folder)));
        string?[] candidates = [givenName, import.Name, folderName];
        return Spelling.OnOneLine(Array.Find(candidates, name => !string.IsNullOrWhiteSpace(name)) ?? "City");
    }

    private string TravelAssumption(CityDefinition city)
    {
        if (HasFile(CityFolder.TravelName))
        {
            return $"The {CityFolder.TravelName} that was there still holds. "
                + "Delete it if the depot or the stations have moved.";
        }
        return $"Vans drive at {city.Travel.SpeedKmh} km/h, {city.Travel.Detour} times as far as the crow flies. "
            + "For road times, use --osrm.";
    }

    /// <summary>The folder's city with other stations. Its roads are read again, as they hold indices.</summary>
    private CityDefinition WithStations(CityFolder folder, string stationsText)
    {
        var bytes = Encoding.UTF8.GetBytes(stationsText);
        var stationsFile = new InputFile($"the new {CityFolder.StationsName}", () => new MemoryStream(bytes));
        var stations = StationsFile.Read(stationsFile, Log);
        var travelFile = folder.Find(CityFolder.TravelName);
        var roads = travelFile is null ? [] : TravelFile.Read(travelFile, stations, NullLogger.Instance);
        return folder.City.Definition with { Stations = stations, Roads = roads };
    }

    private async Task<StationImport> ReadSourceAgainAsync(ImportOptions options, CancellationToken cancellation)
    {
        try
        {
            var setup = this with
            {
                Columns = SheetColumns.ParseMap(options.Columns),
                DefaultStands = options.DefaultStands,
                SheetEncoding = SheetEncoding with { Named = EncodingChoice.ParseOption(options.Encoding) },
            };
            return await setup.ReadSourceAsync(cancellation);
        }
        catch (InputException error)
            when (Sheet is not null
                && (options.Columns, options.Encoding) != (GivenOptions.Columns, GivenOptions.Encoding)
            )
        {
            // Today's list may be laid out otherwise than the one that the options were saved for.
            if (await TryReadWithGivenColumnsAsync(options, cancellation) is { } import)
                return import;
            var path = Path.Combine(Folder, ImportOptions.FileName);
            throw new InputException($"{error.Message} The options in {path} were used. Edit it if need be.", error);
        }
    }

    private async Task<StationImport?> TryReadWithGivenColumnsAsync(
        ImportOptions options,
        CancellationToken cancellation
    )
    {
        try
        {
            return await (this with { DefaultStands = options.DefaultStands }).ReadSourceAsync(cancellation);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private async Task<StationImport> ReadSourceAsync(CancellationToken cancellation)
    {
        var import = Sheet is null ? await ReadFeedAsync(Gbfs!, cancellation) : ReadSheet(Sheet);
        var lacksStands = import.Aside.Exists(row => row.Reason == StationImport.NoStands);
        var advice = lacksStands ? " To keep stations with no stands, give --default-stands N." : "";
        if (import.HasSwappedPosition)
            advice += $" {SwappedPositions.Advice}";
        if (import.Stations.Count > 0)
        {
            if (import.Aside.Count > import.Stations.Count && advice.Length > 0)
                import.Warnings.Add($"Most rows are set aside.{advice}");
            return import;
        }
        var reasons = import
            .Aside.GroupBy(row => row.Reason)
            .Select(reason => $"{reason.Count()} {reason.Key}, first {reason.First().Place}")
            .DefaultIfEmpty("it has no rows");
        throw new InputException(
            $"{Sheet ?? "The feed"} gives no usable station ({string.Join("; ", reasons)}). "
                + $"Each needs an id, its latitude and longitude in degrees, and stands.{advice}"
        );
    }

    private async Task<StationImport> ReadFeedAsync(string feed, CancellationToken cancellation)
    {
        var source = await GbfsSource.OpenAsync(feed, Downloader, Log, cancellation);
        return await GbfsStationImport.ReadAsync(source, DefaultStands, cancellation);
    }

    private StationImport ReadSheet(string path)
    {
        var stationsPath = Path.Combine(Folder, CityFolder.StationsName);
        if (path.Length > 0 && Path.GetFullPath(path) == Path.GetFullPath(stationsPath))
        {
            throw new InputException(
                $"--stations: {path} is the file that init writes. Rename it, or name another folder for the city."
            );
        }
        return SheetStationImport.Read(InputFile.At(path).With(SheetEncoding), Columns, DefaultStands, Log);
    }

    /// <summary>Writes the files, and travel.csv too if OSRM measures any new road.</summary>
    private async Task<CityDefinition> AddRoadsAndWriteAsync(
        CityDefinition city,
        List<(string Name, string Text)> files,
        CancellationToken cancellation
    )
    {
        if (OsrmServer is not null)
        {
            var roadsBefore = city.Roads.Count;
            city = city with { Roads = await MeasureRoadsAsync(OsrmServer, new City(city), files, cancellation) };
            if (city.Roads.Count > roadsBefore)
                files = [(CityFolder.TravelName, CityWriter.Roads(city)), .. files];
        }
        FolderWriter.Write(Folder, files);
        return city;
    }

    /// <summary>If it stops midway, it writes the files and the roads so far, for an update to go on from.</summary>
    private async Task<List<Road>> MeasureRoadsAsync(
        Uri server,
        City city,
        List<(string Name, string Text)> files,
        CancellationToken cancellation
    )
    {
        // Not the feed's downloader, which may hold the feed's key.
        using var downloader = new Downloader(Downloader.UsualTimeout, Time);
        var osrm = new Osrm(server, city, downloader, Time, Log);
        List<Road> roads;
        try
        {
            roads = await osrm.MeasureAsync(cancellation);
        }
        catch (Exception error)
            when (error is InputException or OperationCanceledException
                && osrm.Roads.Count > city.Definition.Roads.Count
            )
        {
            var travelText = CityWriter.Roads(city.Definition with { Roads = osrm.Roads });
            FolderWriter.Write(Folder, [(CityFolder.TravelName, travelText), .. files]);
            var saved =
                $"The city is saved with {osrm.Roads.Count} road times. "
                + $"For the rest, run `bikedispatch init {Folder} --update --osrm URL`.";
            if (error is InputException)
                throw new InputException($"{error.Message} {saved}", error);
            Log.Warn(saved);
            throw;
        }

        if (osrm.OffRoad.Count > 0)
        {
            var firstId = city.IdOf(city.Places.First(osrm.OffRoad.Contains));
            Log.Warn($"--osrm: {osrm.OffRoad.Count} places are near no road, first {Spelling.Quote(firstId)}.");
        }
        var pairs = city.Places.Length * (city.Places.Length - 1);
        if (roads.Count < pairs)
        {
            Log.Warn(
                $"--osrm: {pairs - roads.Count} drives have no route, "
                    + $"and go by the speed and detour in {CityFolder.SettingsName}."
            );
        }
        return roads;
    }
}
