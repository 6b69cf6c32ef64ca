using BikeDispatch.Cities;

namespace BikeDispatch.Dispatching;

/// <summary>The reasons for refusing a message that names something which the city lacks.</summary>
internal static class UnknownIds
{
    public static string Van(string id) => $"Van \"{id}\" is unknown. Add it to city.json.";

    public static string Station(string id) => $"Station \"{id}\" is unknown. Add it to stations.csv.";

    public static string Place(string id) => $"Place \"{id}\" is unknown. Use a station's id or \"{Depot.Id}\".";
}
