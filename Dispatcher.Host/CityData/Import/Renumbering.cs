using BikeDispatch.Cities;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>
/// Finds the stations that a source has given other ids. The city keeps its own ids, because its demand, roads, rules
/// and journal all use them. A name and a position outweigh an id, since one station's new id may be another's old one.
/// </summary>
internal sealed class Renumbering
{
    private const double SamePlaceKm = 0.1;

    /// <summary>A name that more stations share does not tell them apart.</summary>
    private const int MostNamesakes = 100;

    private readonly Dictionary<string, Station> unmatchedKnown;
    private readonly List<Station> unmatchedListed;
    private readonly Dictionary<string, string> cityIds = [];

    private Renumbering(StationImport import, IEnumerable<Station> known)
    {
        unmatchedKnown = known.DistinctBy(station => station.Id).ToDictionary(station => station.Id);
        unmatchedListed = [.. import.Stations, .. import.WithoutStands];
    }

    /// <param name="known">The city's stations. Of those with the same id, the first counts.</param>
    /// <returns>The import with the city's ids. See <see cref="StationImport.CityIds"/>.</returns>
    public static StationImport Follow(StationImport import, IEnumerable<Station> known)
    {
        var renumbering = new Renumbering(import, known);
        renumbering.MatchById((old, listed) => HaveSameName(old, listed) && AreNear(old, listed));
        renumbering.MatchByNameAndPosition();
        renumbering.MatchByEarlierMatch();
        renumbering.MatchById((_, _) => true);
        renumbering.GiveFreeIdsToNewStations(import);
        renumbering.MatchFaultyRows(import);
        return import.WithIds(renumbering.cityIds);
    }

    /// <returns>A sentence for the user. Null if there are none.</returns>
    public static string? Describe(IReadOnlyDictionary<string, string> cityIds)
    {
        if (cityIds.Count == 0)
            return null;
        var (sourceId, cityId) = cityIds.First();
        return $"{cityIds.Count} stations have other ids in the source, such as {Spelling.Quote(sourceId)} for "
            + $"{Spelling.Quote(cityId)}. They are matched by name and position, and keep their ids in the city.";
    }

    /// <summary>A station with no name goes by its id, so only its exact position can tell it.</summary>
    private static string NameKeyOf(Station station)
    {
        var hasNoName = station.Name == station.Id || station.Aliases.Contains(station.Name);
        return hasNoName ? $"{station.Position.Lat:F4} {station.Position.Lon:F4}" : Spelling.Fold(station.Name);
    }

    private static bool HaveSameName(Station old, Station listed) => NameKeyOf(old) == NameKeyOf(listed);

    private static bool AreNear(Station old, Station listed) => old.Position.KmTo(listed.Position) <= SamePlaceKm;

    private void MatchById(Func<Station, Station, bool> fits) =>
        Match(
            from listed in unmatchedListed
            let old = unmatchedKnown.GetValueOrDefault(listed.Id)
            where old is not null && fits(old, listed)
            select (old, listed)
        );

    private void MatchByNameAndPosition()
    {
        var knownByName = unmatchedKnown.Values.ToLookup(NameKeyOf);
        Match(
            from listed in unmatchedListed
            let namesakes = knownByName[NameKeyOf(listed)]
            where namesakes.Count() <= MostNamesakes
            from old in namesakes
            where AreNear(old, listed)
            orderby old.Position.KmTo(listed.Position), Math.Abs(old.Capacity - listed.Capacity)
            select (old, listed)
        );
    }

    /// <summary>A station that was matched before has the source's id as an alias. It may have changed since.</summary>
    private void MatchByEarlierMatch()
    {
        var knownByAlias = unmatchedKnown.Values.Where(old => old.Aliases.Count > 0).ToLookup(old => old.Aliases[0]);
        Match(
            from listed in unmatchedListed
            from old in knownByAlias[listed.Id]
            where HaveSameName(old, listed) || AreNear(old, listed)
            select (old, listed)
        );
    }

    /// <param name="pairs">The best first. Each station is matched once.</param>
    private void Match(IEnumerable<(Station Old, Station Listed)> pairs)
    {
        var matched = new HashSet<string>();
        foreach (var (old, listed) in pairs.ToList())
        {
            if (matched.Contains(listed.Id) || !unmatchedKnown.Remove(old.Id))
                continue;
            matched.Add(listed.Id);
            if (old.Id != listed.Id)
                cityIds[listed.Id] = old.Id;
        }
        unmatchedListed.RemoveAll(listed => matched.Contains(listed.Id));
    }

    /// <summary>A new station may have the id that a renumbered one keeps in the city.</summary>
    private void GiveFreeIdsToNewStations(StationImport import)
    {
        var kept = cityIds.Values.ToHashSet();
        HashSet<string> taken = [.. kept, .. unmatchedKnown.Keys, .. import.Stations.Select(station => station.Id)];
        foreach (var station in unmatchedListed.Where(station => kept.Contains(station.Id)))
        {
            var number = 2;
            while (!taken.Add($"{station.Id}-{number}"))
                number++;
            cityIds[station.Id] = $"{station.Id}-{number}";
        }
    }

    /// <summary>A row that is set aside gives no name, but an earlier match still tells whose it is.</summary>
    private void MatchFaultyRows(StationImport import)
    {
        var listedIds = import.Stations.Select(station => station.Id).ToHashSet();
        var asideIds = import.Aside.Select(row => row.Id).ToHashSet();
        foreach (var old in unmatchedKnown.Values)
        {
            var hasOwnRow = asideIds.Contains(old.Id);
            if (!hasOwnRow && old.Aliases is [var alias, ..] && asideIds.Contains(alias) && !listedIds.Contains(alias))
                cityIds.TryAdd(alias, old.Id);
        }
    }
}
