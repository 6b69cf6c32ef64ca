using BikeDispatch.Host.CityData.Gbfs;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>Joins a feed's information and status into stations.</summary>
internal static class GbfsStationImport
{
    public static async Task<StationImport> ReadAsync(
        GbfsSource source,
        int? defaultStands,
        CancellationToken cancellation
    )
    {
        var informationFile = await source.ReadAsync(Discovery.Information, cancellation)
            ?? throw new InputException(
                $"--gbfs: the folder has no {Discovery.Information}.json. Save it there, with {Discovery.Status}.json."
            );
        var notBikes = StatusRow.TypesThatAreNotBikes(await source.TryReadAsync(Discovery.VehicleTypes, cancellation));
        var information = InformationRow.Parse(informationFile, notBikes);
        var statusFile = await source.ReadAsync(Discovery.Status, cancellation);
        var status = statusFile is null ? null : StatusRow.Parse(statusFile, notBikes);
        var regions = await ReadRegionsAsync(source, cancellation);
        var import = Join(information, status, regions, StandCounter.WithDefault(defaultStands));
        var system = await source.TryReadAsync(Discovery.SystemInformation, cancellation);
        import.Name = system?.Data.Field("name").TextOnOneLine();
        import.TimeZone = system?.Data.Field("timezone").Text();
        return import;
    }

    /// <summary>Each region's name by its id.</summary>
    public static async Task<Dictionary<string, string?>> ReadRegionsAsync(
        GbfsSource source,
        CancellationToken cancellation
    )
    {
        var file = await source.TryReadAsync(Discovery.Regions, cancellation);
        var regions = new Dictionary<string, string?>();
        foreach (var region in file?.Data.Field("regions").Items() ?? [])
            regions.TryAdd(region.Field("region_id").TextOnOneLine() ?? "", region.Field("name").TextOnOneLine());
        return regions;
    }

    /// <param name="status">Null if the feed has no such file.</param>
    public static StationImport Join(
        List<InformationRow> information,
        List<StatusRow>? status,
        IReadOnlyDictionary<string, string?> regions,
        StandCounter? stands = null
    )
    {
        stands ??= StandCounter.WithoutGuesses();
        var import = new StationImport();
        status = status is null ? null : AsWhenOpen(status, import);
        var keepsVirtual = stands.HasDefault && information.TrueForAll(row => row.IsVirtual);
        var statusById = IndexStatus(status ?? [], import);
        var informationById = new Dictionary<string, InformationRow>();
        foreach (var (index, row) in information.Index())
        {
            if (!StationImport.IsUsable(row.Id) || !informationById.TryAdd(row.Id, row))
            {
                var idReason = StationImport.IsUsable(row.Id) ? StationImport.RepeatedId : StationImport.NoId;
                import.Aside.Add(new SetAside(idReason, row.Id, $"information row {index + 1}", Bikes: 0));
                continue;
            }
            var state = statusById.GetValueOrDefault(row.Id);
            if (ReasonToSetAside(row, state, feedHasStatus: status is not null, keepsVirtual) is { } reason)
                import.SetAsideById(reason, row.Id, state?.Bikes ?? 0);
            else
                AddStation(import, row.Id, row, state, regions, stands);
        }
        foreach (var (id, state) in statusById)
        {
            if (!informationById.ContainsKey(id))
                import.SetAsideById(StationImport.NoInformation, id, state.Bikes ?? 0);
        }
        import.MergeRepeats();
        import.DropStrays();

        if (status is null)
            import.Assumed.Add($"The feed has no {Discovery.Status}, so every station opens half full.");
        stands.Report(import);

        var closed = import.Stations.Count(station => statusById.GetValueOrDefault(station.Id) is { InService: false });
        if (closed > 0)
        {
            import.Assumed.Add(
                $"Stations that are installed but not renting or not returning ({closed}) will reopen. "
                    + "Delete the rows of any that will not."
            );
        }

        return import;
    }

    /// <summary>Some systems report every bike as disabled while they are closed, as at night.</summary>
    private static List<StatusRow> AsWhenOpen(List<StatusRow> status, StationImport import)
    {
        var installed = status.FindAll(row => row.Installed);
        var isClosed =
            installed.TrueForAll(row => row.Bikes is not > 0)
            || 2 * installed.Count(row => row is { Renting: false, Bikes: 0 }) > installed.Count
            || 4 * installed.Count(row => row is { Bikes: 0, DisabledBikes: > 0 }) > 3 * installed.Count;
        var locked = installed.Where(row => row.Bikes == 0).Sum(row => (long)row.DisabledBikes);
        if (!isClosed || locked == 0)
            return status;
        import.Assumed.Add(
            $"The system seems to be closed now, so {locked} bikes that it reports as disabled count as working."
        );
        return status.ConvertAll(row =>
            row is { Installed: true, Bikes: 0 }
                ? row with
                {
                    Bikes = row.DisabledBikes,
                    Blocked = row.Blocked - row.DisabledBikes,
                    DisabledBikes = 0,
                }
                : row
        );
    }

    /// <summary>A row with no id, or with that of an earlier row, is set aside.</summary>
    private static Dictionary<string, StatusRow> IndexStatus(List<StatusRow> status, StationImport import)
    {
        var statusById = new Dictionary<string, StatusRow>();
        foreach (var (index, row) in status.Index())
        {
            if (row.Id is not null && statusById.TryAdd(row.Id, row))
                continue;
            var reason = row.Id is null ? StationImport.NoId : StationImport.RepeatedId;
            import.Aside.Add(new SetAside(reason, row.Id, $"status row {index + 1}", row.Bikes ?? 0));
        }
        return statusById;
    }

    private static string? ReasonToSetAside(InformationRow row, StatusRow? state, bool feedHasStatus, bool keepsVirtual)
    {
        if (state is null && feedHasStatus)
            return StationImport.NoStatus;
        if (state is { Installed: false })
            return StationImport.NotInstalled;
        var ownReason = StatusWords.ReasonFor(state?.Status) ?? StatusWords.ReasonFor(row.Status);
        // A station that the standard flags show as closed is kept, because it usually reopens.
        if (ownReason == StationImport.PlannedOrRetired || (ownReason is not null && state is not { InService: false }))
            return ownReason;
        if (row.TakesNoBikes)
            return StationImport.NotForBikes;
        if (row is { IsVirtual: true, Capacity: not > 0, HasValet: false } && !keepsVirtual)
            return StationImport.Virtual;
        return null;
    }

    private static void AddStation(
        StationImport import,
        string id,
        InformationRow row,
        StatusRow? state,
        IReadOnlyDictionary<string, string?> regions,
        StandCounter counter
    )
    {
        // The bikes that a valet holds tell nothing of the stands.
        var stands =
            row is { HasValet: true, Capacity: not > 0 } && state?.FreeStands is not > 0
                ? counter.StandsOfValet(id)
                : counter.StandsOf(id, row.Capacity, state?.Bikes, state?.FreeStands, state?.Blocked ?? 0);
        var bikes = state is null ? stands / 2 : state.Bikes;
        var zone = row.Region is null ? null : regions.GetValueOrDefault(row.Region) ?? row.Region;
        var aliases = state?.LegacyId is { } legacyId ? row.Aliases.Append(legacyId) : row.Aliases;
        import.Offer(id, Spelling.Quote(id), row.Name, row.Position, stands, bikes, zone, aliases);
    }
}
