using System.Text.RegularExpressions;
using BikeDispatch.Cities;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>Names the choices of stations that are left to the user, and leaves out groups beyond reach.</summary>
internal static partial class StationReview
{
    private const int MostShown = 10;
    private const int MostStandsOfRack = 4;

    /// <param name="townsAreChosen">If so, several towns are no surprise.</param>
    public static void Review(StationImport import, bool townsAreChosen)
    {
        if (!townsAreChosen)
            ReviewTowns(import);
        ReviewRacks(import);
        ReviewPairs(import);
    }

    /// <summary>The station by which a message names a town.</summary>
    public static Station CentreOf(List<Station> town)
    {
        var middle = CityMiddle.Of(town);
        return town.MinBy(station => station.Position.KmTo(middle))!;
    }

    private static void ReviewTowns(StationImport import)
    {
        var towns = StationGroups.Towns(import.Stations);
        if (towns.Count < 2)
            return;
        double KmAway(List<Station> town) => StationGroups.KmBetween(town, towns[0]);

        var described = towns.Take(MostShown).Select(town => Describe(town, KmAway(town)));
        var more = towns.Count > MostShown ? "; …" : "";
        import.Warnings.Add(
            $"The stations form {towns.Count} groups, far apart. "
                + "To keep only one, run init again with --force and its option: "
                + $"{string.Join("; ", described)}{more}."
        );
        var beyondReach = towns
            .Where(town => KmAway(town) > StationGroups.FarthestKm)
            .SelectMany(town => town)
            .ToHashSet();
        import.SetAsideWhere(StationImport.OtherGroup, beyondReach.Contains);
    }

    private static string Describe(List<Station> town, double kmFromLargest)
    {
        var centre = CentreOf(town);
        var distance = kmFromLargest > 0 ? $", {kmFromLargest:F0} km away" : "";
        return $"{town.Count} stations around {Spelling.Quote(centre.Name)}{distance} (--town \"{centre.Id}\")";
    }

    /// <summary>A second listing under another name, or with other stands, cannot safely be merged.</summary>
    private static void ReviewPairs(StationImport import)
    {
        var pairs = import
            .Stations.GroupBy(station => (Math.Round(station.Position.Lat, 4), Math.Round(station.Position.Lon, 4)))
            .Where(place => place.Count() == 2)
            .ToList();
        if (pairs.Count < 2 || 4 * pairs.Count < import.Stations.Count)
            return;
        import.Warnings.Add(
            $"{pairs.Count} places have two stations each, such as {Spelling.Quote(pairs[0].First().Name)} and "
                + $"{Spelling.Quote(pairs[0].Last().Name)}. If they are listed twice, "
                + "delete one row of each pair, or leave them out with --exclude."
        );
    }

    private static void ReviewRacks(StationImport import)
    {
        var labelled = import.Stations.GroupBy(RackLabelOf, StringComparer.OrdinalIgnoreCase);
        foreach (var racks in labelled.Where(racks => racks.Key.Length > 0).Take(MostShown))
        {
            var count = import.Stations.Count(station => StationChoice.HasWords(station, racks.Key));
            if (racks.Count() < 2 || count == import.Stations.Count)
                continue;
            import.Warnings.Add(
                $"{count} stations look like plain racks, such as {Spelling.Quote(racks.First().Name)}. "
                    + $"Vans will serve them too. "
                    + $"To leave them out, run init again with --force --exclude \"{racks.Key}\"."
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
