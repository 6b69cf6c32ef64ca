using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Unicode;
using BikeDispatch.Cities;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Host.CityData.Folder;

/// <summary>The text of a city's files, which <see cref="CityFolder"/> reads back to the same city.</summary>
internal static class CityWriter
{
    private static readonly JsonSerializerOptions WithoutNulls = new(JsonSerializerOptions.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    private static readonly JsonWriterOptions JsonOptions = new()
    {
        Indented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
    };

    /// <summary>city.json.</summary>
    public static string Settings(CityDefinition city) => JsonText(json => WriteSettings(json, city));

    /// <summary>stations.csv. An optional column is written only if some station needs it.</summary>
    public static string Stations(CityDefinition city)
    {
        var hasWeights = city.Stations.Any(station => station.Weight != 1);
        var hasZones = city.Stations.Any(station => station.Zone is not null);
        var hasAliases = city.Stations.Any(station => station.Aliases.Count > 0);
        var csv = new StringBuilder("id,name,lat,lon,capacity,bikes");
        if (hasWeights)
            csv.Append(",weight");
        if (hasZones)
            csv.Append(",zone");
        if (hasAliases)
            csv.Append(",aliases");
        csv.Append('\n');

        foreach (var station in city.Stations)
        {
            csv.Append(CsvText.Cell(station.Id)).Append(',').Append(CsvText.Cell(station.Name));
            csv.Append(CultureInfo.InvariantCulture, $",{station.Position.Lat},{station.Position.Lon}");
            csv.Append(CultureInfo.InvariantCulture, $",{station.Capacity},{station.Bikes}");
            if (hasWeights)
                csv.Append(CultureInfo.InvariantCulture, $",{station.Weight}");
            if (hasZones)
                csv.Append(',').Append(CsvText.Cell(station.Zone ?? ""));
            if (hasAliases)
                csv.Append(',').Append(CsvText.Cell(string.Join(StationsFile.AliasSeparator, station.Aliases)));
            csv.Append('\n');
        }
        return csv.ToString();
    }

    /// <summary>travel.csv.</summary>
    public static string Roads(CityDefinition city)
    {
        string[] stationIds = [.. city.Stations.Select(station => CsvText.Cell(station.Id))];
        var csv = new StringBuilder("from,to,seconds,meters\n");
        foreach (var road in city.Roads)
        {
            var meters = road.Km * TravelFile.MetersPerKm;
            csv.Append(CultureInfo.InvariantCulture, $"{IdOf(road.From)},{IdOf(road.To)},");
            csv.Append(CultureInfo.InvariantCulture, $"{road.Seconds},{meters:0.##}\n");
        }
        return csv.ToString();

        string IdOf(Place place) => place.IsDepot ? Depot.Id : stationIds[place.Index];
    }

    /// <summary>The <c>vans</c> array alone, to paste into city.json.</summary>
    public static string Vans(IEnumerable<Van> vans) => JsonText(json => WriteVans(json, vans));

    public static void WriteVans(Utf8JsonWriter json, IEnumerable<Van> vans)
    {
        json.WriteStartArray();
        foreach (var van in vans)
        {
            json.WriteStartObject();
            json.WriteString("id", van.Id);
            json.WriteNumber("capacity", van.Capacity);
            if (van.Zone is not null)
                json.WriteString("zone", van.Zone);
            json.WriteStartArray("shifts");
            foreach (var shift in van.Shifts)
                WriteHours(json, shift, () => WriteBreak(json, shift.Break));
            json.WriteEndArray();
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    private static void WriteSettings(Utf8JsonWriter json, CityDefinition city)
    {
        json.WriteStartObject();
        json.WriteNumber("version", CityJson.Version);
        json.WriteString("name", city.Name);
        json.WriteString("timeZone", city.Calendar.Zone.Id);
        if (city.Country is not null)
            json.WriteString("country", city.Country);
        HolidaysJson.Write(json, city);
        if (city.Synthetic)
            json.WriteBoolean("synthetic", value: true);
        WriteDepot(json, city.Depot);
        WriteTravel(json, city);
        WriteHandling(json, city.Handling);
        if (city.Costs != new Costs())
            WriteCosts(json, city.Costs);
        json.WritePropertyName("vans");
        WriteVans(json, city.Vans);
        WriteValets(json, city.Valets);
        WriteWorld(json, city.World);
        WriteServiceRules(json, city.ServiceRules);
        WriteGroupsOf(json, city.ServiceRules);
        json.WriteEndObject();
    }

    private static void WriteDepot(Utf8JsonWriter json, Depot depot)
    {
        json.WriteStartObject("depot");
        json.WriteNumber("lat", depot.Position.Lat);
        json.WriteNumber("lon", depot.Position.Lon);
        json.WriteNumber("bikes", depot.Bikes);
        json.WriteEndObject();
    }

    private static void WriteHandling(Utf8JsonWriter json, Handling handling)
    {
        json.WriteStartObject("handling");
        json.WriteNumber("parkingSeconds", handling.ParkingSeconds);
        json.WriteNumber("secondsPerBike", handling.SecondsPerBike);
        json.WriteEndObject();
    }

    public static void WriteCosts(Utf8JsonWriter json, Costs costs)
    {
        json.WriteStartObject("costs");
        json.WriteNumber("lostRental", costs.LostRental);
        json.WriteNumber("lostReturn", costs.LostReturn);
        json.WriteNumber("hourEmpty", costs.HourEmpty);
        json.WriteNumber("hourFull", costs.HourFull);
        json.WriteNumber("km", costs.Km);
        if (costs.StatedStop is { } stop)
            json.WriteNumber("stop", stop);
        if (costs.VanHour is { } vanHour)
            json.WriteNumber("vanHour", vanHour);
        json.WriteEndObject();
    }

    private static void WriteValets(Utf8JsonWriter json, IReadOnlyList<Valet> valets)
    {
        if (valets.Count == 0)
            return;
        json.WriteStartArray("valets");
        foreach (var valet in valets)
        {
            WriteHours(json, valet.Hours, () =>
            {
                json.WriteString("station", valet.Station);
                json.WriteNumber("stands", valet.Stands);
            });
        }
        json.WriteEndArray();
    }

    private static void WriteServiceRules(Utf8JsonWriter json, IReadOnlyList<ServiceRule> rules)
    {
        if (rules.Count == 0)
            return;
        json.WriteStartArray("serviceRules");
        foreach (var rule in rules)
        {
            WriteHours(json, rule.Hours, () =>
            {
                json.WriteString("name", rule.Name);
                WriteScope(json, rule);
                json.WriteNumber("graceMinutes", rule.GraceSeconds / Seconds.PerMinute);
                json.WriteNumber("finePerHour", rule.FinePerHour);
            });
        }
        json.WriteEndArray();
    }

    private static void WriteScope(Utf8JsonWriter json, ServiceRule rule)
    {
        switch (rule.Scope)
        {
            case RuleScope.Nearest nearest:
                json.WriteNumber("neighbours", nearest.Count);
                break;
            case RuleScope.Within within:
                json.WriteNumber("withinMeters", within.Meters);
                break;
            case RuleScope.Group group when group.Name != rule.Name:
                json.WriteString("group", group.Name);
                break;
            case RuleScope.Group group:
                json.WritePropertyName("stations");
                JsonSerializer.Serialize(json, group.Stations);
                break;
        }
    }

    /// <summary>Alerts are not part of a city's definition, except for the groups that its rules name.</summary>
    private static void WriteGroupsOf(Utf8JsonWriter json, IReadOnlyList<ServiceRule> rules)
    {
        var groups = rules
            .Select(rule => rule.Scope is RuleScope.Group group && group.Name != rule.Name ? group : null)
            .OfType<RuleScope.Group>()
            .DistinctBy(group => group.Name)
            .ToList();
        if (groups.Count == 0)
            return;
        json.WritePropertyName("alerts");
        JsonSerializer.Serialize(json, new { groups }, WithoutNulls);
    }

    private static void WriteBreak(Utf8JsonWriter json, BreakRule? rule)
    {
        if (rule is null)
            return;
        json.WritePropertyName("break");
        WriteHours(json, new Shift(rule.From, rule.To), () => json.WriteNumber("minutes", rule.Minutes));
    }

    private static void WriteWorld(Utf8JsonWriter json, WorldSettings world)
    {
        if (world == new WorldSettings())
            return;
        json.WritePropertyName("world");
        JsonSerializer.Serialize(json, world, WithoutNulls);
    }

    private static void WriteTravel(Utf8JsonWriter json, CityDefinition city)
    {
        json.WriteStartObject("travel");
        json.WriteNumber("speedKmh", city.Travel.SpeedKmh);
        json.WriteNumber("detour", city.Travel.Detour);
        if (city.Slowdowns.Count > 0)
        {
            json.WriteStartArray("slowdowns");
            foreach (var slowdown in city.Slowdowns)
                WriteHours(json, slowdown.Hours, () => json.WriteNumber("factor", slowdown.Factor));
            json.WriteEndArray();
        }
        json.WriteEndObject();
    }

    /// <summary>An object with a span of hours and its days: a shift, a valet, a slowdown or a rule.</summary>
    private static void WriteHours(Utf8JsonWriter json, Shift hours, Action? writeOtherFields = null)
    {
        json.WriteStartObject();
        json.WriteString("from", Format(hours.From));
        json.WriteString("to", hours.To == LocalTime.Midnight ? "24:00" : Format(hours.To));
        writeOtherFields?.Invoke();
        WriteDays(json, hours.Days);
        json.WriteEndObject();
    }

    private static void WriteDays(Utf8JsonWriter json, ShiftDays days)
    {
        if (days == ShiftDays.Every)
            return;
        json.WriteStartArray("days");
        foreach (var (bit, name) in HoursJson.DayNames.Index())
        {
            if (days.HasFlag((ShiftDays)(1 << bit)))
                json.WriteStringValue(name);
        }
        json.WriteEndArray();
    }

    private static string Format(LocalTime time) =>
        time.ToString(time.Second == 0 ? "HH:mm" : "HH:mm:ss", CultureInfo.InvariantCulture);

    private static string JsonText(Action<Utf8JsonWriter> write)
    {
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes, JsonOptions))
            write(json);
        return Encoding.UTF8.GetString(bytes.ToArray()) + "\n";
    }
}
