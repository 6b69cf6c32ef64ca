using BikeDispatch.Cities;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>Which of a source's stations the user wants in the city.</summary>
/// <param name="Near">The id of a station in the only group to keep. A group may hold several towns.</param>
/// <param name="Towns">The id of a station in each town to keep. Empty for all towns.</param>
/// <param name="Excluded">Words in the names of the stations to leave out.</param>
internal sealed record StationChoice(
    string? Zone,
    string? Near,
    IReadOnlyList<string> Towns,
    IReadOnlyList<string> Excluded
)
{
    private const int ZonesShown = 20;

    public static StationChoice All { get; } = new(Zone: null, Near: null, Towns: [], Excluded: []);

    /// <summary>Only whole words count, so "rack" is not in "Race Track".</summary>
    public static bool HasWords(Station station, string words) =>
        $" {string.Join(' ', Spelling.Words(station.Name))} ".Contains(
            $" {string.Join(' ', Spelling.Words(words))} ",
            StringComparison.Ordinal
        );

    /// <summary>Sets aside the other stations. It refuses a choice that does not fit the source.</summary>
    public void Apply(StationImport import)
    {
        if (Near is not null)
            KeepGroups("--near", [Near], StationGroups.Of(import.Stations), import);
        if (Towns.Count > 0)
            KeepGroups("--town", Towns, StationGroups.Towns(import.Stations), import);
        if (Zone is not null)
            KeepZone(import);
        foreach (var words in Excluded)
            Exclude(words, import);
    }

    /// <summary>For a choice that was made earlier, whose stations the source may no longer have.</summary>
    public List<Station> WantedAmong(List<Station> stations)
    {
        var ids = stations.Select(station => station.Id).ToHashSet();
        var wanted = stations.Where(station => IsInZone(station) && !Excluded.Any(words => HasWords(station, words)));
        if (Near is not null && ids.Contains(Near))
            wanted = wanted.Intersect(InGroupsWith([Near], StationGroups.Of(stations)));
        if (Towns.Count > 0 && Towns.All(ids.Contains))
            wanted = wanted.Intersect(InGroupsWith(Towns, StationGroups.Towns(stations)));
        return [.. wanted];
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

    private static HashSet<Station> InGroupsWith(IReadOnlyList<string> ids, List<List<Station>> groups) =>
        [.. groups.Where(group => group.Exists(station => ids.Contains(station.Id))).SelectMany(group => group)];

    private static void KeepGroups(
        string option,
        IReadOnlyList<string> ids,
        List<List<Station>> groups,
        StationImport import
    )
    {
        if (ids.Except(import.Stations.Select(station => station.Id)).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"{option}: no usable station has the id {Spelling.Quote(unknown)}. "
                    + $"Give an id such as {Spelling.Quote(import.Stations[0].Id)}."
            );
        }
        var kept = InGroupsWith(ids, groups);
        import.SetAsideWhere(StationImport.OtherGroup, station => !kept.Contains(station));
    }

    private bool IsInZone(Station station) =>
        Zone is null
        || (station.Zone is not null && Spelling.FoldWithoutAccents(station.Zone) == Spelling.FoldWithoutAccents(Zone));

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
                + $"run init again with --force --town \"{StationReview.CentreOf(town).Id}\" and no --zone."
        );
    }
}
