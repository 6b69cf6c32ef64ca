using BikeDispatch.Host.CityData.Gbfs;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Messages;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>Joins a feed's information and status into stations.</summary>
internal static class GbfsStationImport
{
    public static async Task<StationImport> ReadAsync(GbfsSource source, CancellationToken cancellation)
    {
        var information = InformationRow.Parse(
            await source.ReadAsync(Discovery.Information, cancellation)
                ?? throw new InputException(
                    $"--gbfs: the folder has no {Discovery.Information}.json. Save it there, with {Discovery.Status}.json."
                )
        );
        var notBikes = StatusRow.TypesThatAreNotBikes(await source.TryReadAsync(Discovery.VehicleTypes, cancellation));
        var status = await source.ReadAsync(Discovery.Status, cancellation) is { } document
            ? StatusRow.Parse(document, notBikes)
            : null;
        var intake = Join(information, status, await ReadRegionsAsync(source, cancellation));
        var system = await source.TryReadAsync(Discovery.SystemInformation, cancellation);
        intake.Name = system?.Data.Field("name").Label();
        intake.TimeZone = system?.Data.Field("timezone").Text();
        return intake;
    }

    public static async Task<Dictionary<string, string?>> ReadRegionsAsync(
        GbfsSource source,
        CancellationToken cancellation
    )
    {
        var regions = new Dictionary<string, string?>();
        foreach (
            var region in (await source.TryReadAsync(Discovery.Regions, cancellation))?.Data.Field("regions").Items()
                ?? []
        )
        {
            regions.TryAdd(region.Field("region_id").Label() ?? "", region.Field("name").Label());
        }

        return regions;
    }

    /// <param name="status">Null if the feed has no such file.</param>
    public static StationImport Join(
        List<InformationRow> information,
        List<StatusRow>? status,
        IReadOnlyDictionary<string, string?> regions
    )
    {
        var intake = new StationImport();
        var states = new Dictionary<string, StatusRow>();
        foreach (var (index, row) in (status ?? []).Index())
        {
            if (row.Id is null || !states.TryAdd(row.Id, row))
            {
                intake.Aside.Add(
                    new SetAside(
                        row.Id is null ? StationImport.NoId : StationImport.RepeatedId,
                        row.Id,
                        $"status row {index + 1}",
                        row.Bikes ?? 0
                    )
                );
            }
        }

        var seen = new HashSet<string>();
        var counted = new HashSet<string>();
        var paused = new HashSet<string>();
        foreach (var (index, row) in information.Index())
        {
            if (!StationImport.IsUsable(row.Id) || !seen.Add(row.Id))
            {
                intake.Aside.Add(
                    new SetAside(
                        StationImport.IsUsable(row.Id) ? StationImport.RepeatedId : StationImport.NoId,
                        row.Id,
                        $"information row {index + 1}",
                        0
                    )
                );
                continue;
            }
            var state = states.GetValueOrDefault(row.Id);
            var reason =
                state is null && status is not null ? StationImport.NoStatus
                : state is { Installed: false } ? StationImport.NotInstalled
                : row is { Virtual: true, Capacity: not > 0 } ? StationImport.Virtual
                : null;
            if (reason is not null)
            {
                intake.Aside.Add(new SetAside(reason, row.Id, Spelling.Quote(row.Id), state?.Bikes ?? 0));
                continue;
            }
            if (row.Capacity is not > 0)
                counted.Add(row.Id);
            if (state is { InService: false })
                paused.Add(row.Id);
            var stands =
                row.Capacity is > 0 ? row.Capacity
                : state is { FreeStands: { } free } ? state.Bikes + free + state.Blocked
                : 0;
            intake.Offer(
                row.Id,
                Spelling.Quote(row.Id),
                row.Name,
                row.Position,
                stands,
                state is null ? stands / 2 : state.Bikes,
                row.Region is null ? null : regions.GetValueOrDefault(row.Region) ?? row.Region,
                state?.LegacyId is { } legacy ? [.. row.Aliases, legacy] : row.Aliases
            );
        }
        intake.Aside.AddRange(
            states
                .Where(state => !seen.Contains(state.Key))
                .Select(state => new SetAside(
                    StationImport.NoInformation,
                    state.Key,
                    Spelling.Quote(state.Key),
                    state.Value.Bikes ?? 0
                ))
        );
        intake.DropStrays();

        if (status is null)
            intake.Assumed.Add($"The feed has no {Discovery.Status}, so every station opens half full.");
        if (intake.Stations.Count(station => counted.Contains(station.Id)) is > 0 and var uncounted)
        {
            intake.Assumed.Add(
                $"Where no capacity is stated ({uncounted} stations), it is the bikes plus the free and disabled stands."
            );
        }

        if (intake.Stations.Count(station => paused.Contains(station.Id)) is > 0 and var closed)
        {
            intake.Assumed.Add(
                $"Stations that are installed but not renting or not returning ({closed}) will reopen. Delete the rows of any that will not."
            );
        }

        return intake;
    }
}
