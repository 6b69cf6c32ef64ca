using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>The words by which an export shows that a bike was moved by the operator, not by a rider.</summary>
internal static class StaffWords
{
    private static readonly HashSet<string> StaffRoles =
    [
        "maintenance",
        "staff",
        "mechanic",
        "technician",
        "operator",
        "rebalancing",
        "rebalance",
        "admin",
        "test",
        "testing",
        "mantenimiento",
        "wartung",
    ];

    private static readonly HashSet<string> TestWords = ["test", "testing", "teststation", "prueba", "pruebas"];

    private static readonly HashSet<string> WorkshopWords =
    [
        "workshop",
        "warehouse",
        "repair",
        "maintenance",
        "mechanical",
        "taller",
        "atelier",
        "werkstatt",
        "verksted",
        "officina",
    ];

    public static bool IsStaff(string riderType) => Spelling.Words(riderType).Exists(StaffRoles.Contains);

    /// <summary>For a place that the city does not list, one such word is enough.</summary>
    public static bool IsUnlistedWorkshop(string name)
    {
        var words = Spelling.Words(name);
        return words is [.., "depot"] || words.Exists(IsTestOrWorkshop);
    }

    /// <summary>For a station of the city, all words must be such: "Theatre Workshop" is a public station.</summary>
    public static bool IsListedWorkshop(string name)
    {
        var words = Spelling.Words(name).FindAll(word => !IsNeutral(word));
        return words.Count > 0 && words.TrueForAll(IsTestOrWorkshop);
    }

    private static bool IsNeutral(string word) => word is "station" or "bike" or "dock" || word.All(char.IsDigit);

    private static bool IsTestOrWorkshop(string word) => TestWords.Contains(word) || WorkshopWords.Contains(word);
}
