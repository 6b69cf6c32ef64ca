using System.Text.RegularExpressions;
using BikeDispatch.Cities;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>Which of a source's stations the user wants in the city.</summary>
/// <param name="Near">The id of a station in the only group to keep.</param>
/// <param name="Excluded">Words in the names of the stations to leave out.</param>
internal sealed partial record StationChoice(string? Zone, string? Near, IReadOnlyList<string> Excluded)
{
    private const int GroupsShown = 10;
    private const int MostStandsOfRack = 4;

    public void Apply(StationImport import)
    {
        if (Near is not null)
            KeepGroupOf(Near, import);
        if (Zone is not null)
            import.KeepZone(Zone);
        foreach (var words in Excluded)
            Exclude(words, import);
    }

    /// <summary>Names the choices that are left to the user, and leaves out groups beyond reach.</summary>
    public static void Review(StationImport import)
    {
        ReviewGroups(import);
        ReviewRacks(import);
    }

    private static void KeepGroupOf(string id, StationImport import)
    {
        var group = StationGroups.Of(import.Stations).Find(group => group.Exists(station => station.Id == id))
            ?? throw new InputException(
                $"--near: no usable station has the id {Spelling.Quote(id)}. "
                    + $"Give an id such as {Spelling.Quote(import.Stations[0].Id)}."
            );
        var kept = group.ToHashSet();
        import.SetAsideWhere(StationImport.OtherGroup, station => !kept.Contains(station));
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

    /// <summary>Only whole words count, so "rack" is not in "Race Track".</summary>
    private static bool HasWords(Station station, string words) =>
        $" {string.Join(' ', Spelling.Words(station.Name))} ".Contains(
            $" {string.Join(' ', Spelling.Words(words))} ",
            StringComparison.Ordinal
        );

    private static void ReviewGroups(StationImport import)
    {
        var groups = StationGroups.Of(import.Stations);
        if (groups.Count < 2)
            return;
        var middle = CityMiddle.Of(groups[0]);
        double KmAway(List<Station> group) => CityMiddle.Of(group).KmTo(middle);

        var described = groups.Take(GroupsShown).Select(group => Describe(group, KmAway(group)));
        var more = groups.Count > GroupsShown ? "; …" : "";
        import.Warnings.Add(
            $"The stations form {groups.Count} groups, far apart. To keep only one, give its option: "
                + $"{string.Join("; ", described)}{more}."
        );
        var beyondReach = groups
            .Where(group => KmAway(group) > StationGroups.FarthestKm)
            .SelectMany(group => group)
            .ToHashSet();
        import.SetAsideWhere(StationImport.OtherGroup, beyondReach.Contains);
    }

    private static string Describe(List<Station> group, double kmFromLargest)
    {
        var middle = CityMiddle.Of(group);
        var central = group.MinBy(station => station.Position.KmTo(middle))!;
        var distance = kmFromLargest > 0 ? $", {kmFromLargest:F0} km away" : "";
        return $"{group.Count} stations around {Spelling.Quote(central.Name)}{distance} (--near \"{central.Id}\")";
    }

    private static void ReviewRacks(StationImport import)
    {
        var labelled = import.Stations.GroupBy(RackLabelOf, StringComparer.OrdinalIgnoreCase);
        foreach (var racks in labelled.Where(racks => racks.Key.Length > 0).Take(GroupsShown))
        {
            var count = import.Stations.Count(station => HasWords(station, racks.Key));
            if (racks.Count() < 2 || count == import.Stations.Count)
                continue;
            import.Warnings.Add(
                $"{count} stations look like plain racks, such as {Spelling.Quote(racks.First().Name)}. "
                    + $"Vans will serve them too. To leave them out, give --exclude \"{racks.Key}\"."
            );
        }
    }

    /// <summary>The words of its name that mark a station as a rack, or an empty text.</summary>
    private static string RackLabelOf(Station station)
    {
        if (RackWords().Match(station.Name) is { Success: true } words)
            return words.Value;
        return station.Capacity <= MostStandsOfRack ? LeadingLabel().Match(station.Name).Value : "";
    }

    [GeneratedRegex(
        @"\b((public|bike) )?(racks?|corral|arceaux?|rastrelliera|fahrradbügel)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex RackWords();

    [GeneratedRegex(@"^\p{L}[\p{L} ]+(?= - |: )")]
    private static partial Regex LeadingLabel();
}
