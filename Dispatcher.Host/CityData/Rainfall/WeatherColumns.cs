using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Rainfall;

/// <summary>Finds the columns of a weather file under the names that weather services give them. Better names come first.</summary>
internal sealed class WeatherColumns
{
    private static readonly string[] Times =
    [
        "date_time_lst",
        "local_date",
        "datetime_local",
        "date_time",
        "timestamp",
        "date_time_utc",
        "time_utc",
        "timestamp_utc",
        "dt",
        "valid",
        "date_heure",
        "date_heure_hnl",
        "fecha_hora",
        "data_ora",
        "zeitstempel",
        "mess_datum",
        "aaaammjjhh",
        "aaaammjj",
        "yyyymmdd",
    ];

    private static readonly string[] Dates =
    [
        "date",
        "datum",
        "fecha",
        "data",
        "dato",
        "dteday",
        "pst",
        "pdt",
        "est",
        "edt",
        "cst",
        "cet",
    ];
    private static readonly string[] Days = ["day", "dy", "jour", "tag", "día", "dia", "giorno"];
    private static readonly string[] Months = ["month", "mo", "mois", "monat", "mes", "mese"];
    private static readonly string[] Years = ["year", "année", "annee", "jahr", "año", "anno"];
    private static readonly string[] Hours =
    [
        "time",
        "hour",
        "hr",
        "heure",
        "uhrzeit",
        "zeit",
        "stunde",
        "hora",
        "ora",
        "tijd",
    ];

    private static readonly string[] Amounts =
    [
        "precipitation",
        "precipitation_sum",
        "total_precipitation",
        "total_precip",
        "precip_amount",
        "precipitation_amount",
        "hourly_precipitation",
        "daily_precipitation",
        "precip_total",
        "precip",
        "prcp",
        "prectotcorr",
        "rain",
        "rain_sum",
        "rainfall",
        "total_rain",
        "rainfall_amount",
        "rain_1h",
        "p01i",
        "p01m",
        "précipitations",
        "précipitation",
        "precipitations",
        "précip_tot",
        "hauteur_de_précip",
        "pluie",
        "rr",
        "rr1",
        "niederschlag",
        "niederschlagshöhe",
        "rsk",
        "r1",
        "regen",
        "precipitación",
        "precipitacion",
        "prec",
        "lluvia",
        "precipitazioni",
        "precipitazione",
        "pioggia",
        "precipitação",
        "chuva",
        "neerslag",
        "nedbør",
        "nederbörd",
        "opad",
        "opady",
    ];

    private static readonly string[] Words =
    [
        "events",
        "conditions",
        "condition",
        "weather",
        "weather_main",
        "weather_description",
        "weather_condition",
        "weather_conditions",
        "summary",
        "precip_type",
        "icon",
        "météo",
        "temps",
        "wetter",
        "tiempo",
        "meteo",
        "fenomeni",
        "weer",
    ];

    private static readonly string[] Places =
    [
        "station",
        "station_id",
        "station_name",
        "name",
        "zip_code",
        "zip",
        "postcode",
        "city",
        "city_name",
        "location",
        "location_id",
        "place",
        "site",
        "climate_id",
        "stations_id",
        "num_poste",
        "nom_usuel",
        "ville",
        "ort",
        "stadt",
        "estación",
        "estacion",
        "indicativo",
        "stazione",
        "località",
    ];

    private readonly Table table;

    /// <param name="named">The column that the user says holds the precipitation.</param>
    public WeatherColumns(Table table, string? named)
    {
        this.table = table;
        var whole = Find(Times);
        var date = Find(Dates);
        var hour = Find(Hours);
        int[] parts = [Find(Years), Find(Months), Find(Days)];
        int[] day =
            date != Table.Absent ? [date]
            : !parts.Contains(Table.Absent) ? parts
            : parts[2] != Table.Absent ? [parts[2]]
            : [];
        Time =
            whole != Table.Absent ? [whole]
            : hour != Table.Absent ? [.. day, hour]
            : day;
        if (Time is [])
            throw table.Error("there is a year, but no month and day. Give a file with a row for each day or hour.");
        IsUtc = Folded(Time[0]).EndsWith("utc", StringComparison.Ordinal);

        Amount = named is null ? Find([.. AmountNames]) : Find([named]);
        Conditions = Find(Words);
        Place = [.. Places.Select(name => Find([name])).Where(cell => cell != Table.Absent).Distinct()];
        if (Amount == Table.Absent)
            return;
        var name = Folded(Amount);
        RunningHourly = name is "hourlyprecipitation" or "p01i" or "p01m";
        // "rain" ends in "in", so a unit must follow a whole name.
        Unit = name is "p01i"
            ? RainUnit.Inch
            : RainUnit.All.FirstOrDefault(unit =>
                Amounts.Any(stem => unit.Endings.Any(ending => name == Spelling.Fold(stem) + ending))
            );
    }

    public int[] Time { get; }

    public bool IsUtc { get; }

    public int Amount { get; }

    /// <summary>Null if the column's name states none.</summary>
    public RainUnit? Unit { get; }

    public bool RunningHourly { get; }

    public int Conditions { get; }

    public int[] Place { get; }

    private static IEnumerable<string> AmountNames =>
        Amounts.SelectMany(stem =>
            RainUnit.All.SelectMany(unit => unit.Endings).Prepend("").Select(ending => stem + ending)
        );

    /// <summary>What makes a row the header: something that tells the time, and something that tells of rain.</summary>
    public static Column[] Required(string? named) =>
        [
            new("date", [.. Times, .. Dates, .. Days, .. Years, "time", "zeit"]),
            named is null ? new("precipitation", [.. AmountNames, .. Words]) : new(named),
        ];

    private int Find(string[] names) =>
        table.Header.CellsOf(new Column(names[0], names[1..])) is [var cell, ..] ? cell : Table.Absent;

    private string Folded(int cell) => Spelling.Fold(table.Header.Names[cell]);
}
