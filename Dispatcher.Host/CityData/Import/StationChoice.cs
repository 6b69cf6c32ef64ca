using BikeDispatch.Cities;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>Which of a source's stations the user wants in the city.</summary>
/// <param name="Near">The id of a station in each town to keep. Empty for all towns.</param>
/// <param name="Excluded">Words in the names of the stations to leave out.</param>
internal sealed record StationChoice(string? Zone, IReadOnlyList<string> Near, IReadOnlyList<string> Excluded)
{
    private const int ZonesShown = 20;

    public static StationChoice All { get; } = new(Zone: null, Near: [], Excluded: []);

    /// <summary>Only whole words count, so "rack" is not in "Race Track".</summary>
    public static bool HasWords(Station station, string words) =>
        $" {string.Join(' ', Spelling.Words(station.Name))} ".Contains(
            $" {string.Join(' ', Spelling.Words(words))} ",
            StringComparison.Ordinal
        );

    /// <summary>Sets aside the other stations. It refuses a choice that does not fit the source.</summary>
    public void Apply(StationImport import)
    {
        if (Near.Count > 0)
            KeepTowns(import);
        if (Zone is not null)
            KeepZone(import);
        foreach (var words in Excluded)
            Exclude(words, import);
    }

    /// <summary>For a choice that was made earlier, whose stations the source may no longer have.</summary>
    public List<Station> WantedAmong(List<Station> stations)
    {
        var ids = stations.Select(station => station.Id).ToHashSet();
        var inTowns = Near.Count > 0 && Near.All(ids.Contains) ? InChosenTowns(stations) : [.. stations];
        return stations.FindAll(station =>
            inTowns.Contains(station) && IsInZone(station) && !Excluded.Any(words => HasWords(station, words))
        );
    }

    private static void Exclude(string words, StationImport import)
    {
        var count = import.Stations.Count(station => HasWords(station, words));
        if (count == import.Stations.Count)
            throw new InputException($"--exclude: every station's name has {Spelling.Quote(words)}. Give other words.");
        if (count == 0)
            import.Warnings.Add($"--exclude: no station's name has the words {Spelling.Quote(words)}.");
        import.SetAsideWhere(StationImport.Excluded, station => HasWords(station, words));
    }

    private HashSet<Station> InChosenTowns(List<Station> stations) =>
        [
            .. StationGroups
                .Towns(stations)
                .Where(town => town.Exists(station => Near.Contains(station.Id)))
                .SelectMany(town => town),
        ];

    private bool IsInZone(Station station) =>
        Zone is null
        || (station.Zone is not null && Spelling.FoldWithoutAccents(station.Zone) == Spelling.FoldWithoutAccents(Zone));

    private void KeepTowns(StationImport import)
    {
        if (Near.Except(import.Stations.Select(station => station.Id)).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"--near: no usable station has the id {Spelling.Quote(unknown)}. "
                    + $"Give an id such as {Spelling.Quote(import.Stations[0].Id)}."
            );
        }
        var kept = InChosenTowns(import.Stations);
        import.SetAsideWhere(StationImport.OtherGroup, station => !kept.Contains(station));
    }

    private void KeepZone(StationImport import)
    {
        if (!import.Stations.Exists(IsInZone))
        {
            var shown = import.ZoneNames.Take(ZonesShown).Select(name => Spelling.Quote(name)).ToList();
            var advice =
                shown.Count == 0
                    ? "The source names no zones, so leave the option out."
                    : $"Choose from {string.Join(", ", shown)}.";
            throw new InputException($"--zone: no station is in {Spelling.Quote(Zone)}. {advice}");
        }
        WarnOfNeighboursWithoutZone(import);
        import.SetAsideWhere(StationImport.OtherZone, station => !IsInZone(station));
    }

    /// <summary>Operators often forget to give their newest stations a region.</summary>
    private void WarnOfNeighboursWithoutZone(StationImport import)
    {
        var towns = StationGroups.Towns(import.Stations);
        var town = towns.MaxBy(town => town.Count(IsInZone))!;
        var withoutZone = town.FindAll(station => station.Zone is null);
        if (withoutZone.Count == 0)
            return;
        import.Warnings.Add(
            $"--zone leaves out {withoutZone.Count} stations of the same town that have no zone, such as "
                + $"{Spelling.Quote(withoutZone[0].Name)}. For all its {town.Count} stations, "
                + $"run init again with --force --near \"{StationReview.CentreOf(town).Id}\" and no --zone."
        );
    }
}
