using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Unicode;
using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Json;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>The options of <c>init</c> that are kept in the city's folder, so that every update follows them.</summary>
internal sealed record ImportOptions(StationChoice Choice, int? DefaultStands, string? Columns, string? Encoding)
{
    public const string FileName = "import.json";

    private const int MostItems = 1000;

    private static readonly JsonSerializerOptions JsonOptions = new(JsonSerializerOptions.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
    };

    public static ImportOptions None { get; } =
        new(StationChoice.All, DefaultStands: null, Columns: null, Encoding: null);

    public bool IsEmpty => Text == None.Text;

    public string Text =>
        JsonSerializer.Serialize(
            new
            {
                Choice.Zone,
                Choice.Near,
                Town = Choice.Towns.Count == 0 ? null : Choice.Towns,
                Exclude = Choice.Excluded.Count == 0 ? null : Choice.Excluded,
                DefaultStands,
                Columns,
                Encoding,
            },
            JsonOptions
        ) + "\n";

    public static ImportOptions Read(CityFolder folder, ILogger log)
    {
        if (folder.Find(FileName) is not { } file)
            return None;
        var root = JsonFile.Read(file, log);
        root.WithKeys(["zone", "near", "town", "exclude", "defaultStands", "columns", "encoding"], log);
        string[] Texts(string key) => [.. root.Optional(key)?.Items(MostItems).Select(item => item.Text()) ?? []];

        return new ImportOptions(
            new StationChoice(
                root.Optional("zone")?.Text(),
                root.Optional("near")?.Text(),
                Texts("town"),
                Texts("exclude")
            ),
            root.Optional("defaultStands")?.WholeNumber(1, StationsFile.MostBikes),
            root.Optional("columns")?.Text(),
            root.Optional("encoding")?.Text()
        );
    }

    /// <summary>An option that is given again replaces the earlier one, but words to exclude add up.</summary>
    public ImportOptions FollowedBy(ImportOptions later) =>
        new(
            new StationChoice(
                later.Choice.Zone ?? Choice.Zone,
                later.Choice.Near ?? Choice.Near,
                later.Choice.Towns.Count > 0 ? later.Choice.Towns : Choice.Towns,
                [.. Choice.Excluded.Union(later.Choice.Excluded, StringComparer.OrdinalIgnoreCase)]
            ),
            later.DefaultStands ?? DefaultStands,
            later.Columns ?? Columns,
            later.Encoding ?? Encoding
        );

    /// <summary>The source's stations that may be added to the city.</summary>
    public List<Station> WantedIn(StationImport import)
    {
        List<Station> offered = [.. import.Stations];
        if (DefaultStands is { } stands)
        {
            offered.AddRange(
                import.WithoutStands.Select(station => station with { Capacity = Math.Max(stands, station.Bikes) })
            );
        }
        return Choice.WantedAmong(offered);
    }
}
