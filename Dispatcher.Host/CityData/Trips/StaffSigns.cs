using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>The words by which an export shows that a bike was moved by the operator, not by a rider.</summary>
internal static class StaffSigns
{
    private static readonly HashSet<string> Roles =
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

    private static readonly HashSet<string> Tests = ["test", "testing", "teststation", "prueba", "pruebas"];

    private static readonly HashSet<string> Workshops =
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

    public static bool IsRole(string text) => Spelling.Words(text).Exists(Roles.Contains);

    /// <summary>For a place that the city does not list.</summary>
    public static bool IsWorkshop(string name) =>
        Spelling.Words(name) is var words
        && (words is [.., "depot"] || words.Exists(word => Tests.Contains(word) || Workshops.Contains(word)));

    /// <summary>A station of the city is given more credit: "Theatre Workshop" and "Test Valley Road" are public.</summary>
    public static bool IsListedWorkshop(string name) =>
        Spelling.Words(name).FindAll(word => word is not ("station" or "bike" or "dock") && !word.All(char.IsDigit))
            is { Count: > 0 } words
        && words.TrueForAll(word => Tests.Contains(word) || Workshops.Contains(word));
}
