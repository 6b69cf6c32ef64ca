using BikeDispatch.Cities;
using BikeDispatch.Host.Formats.Json;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Host.CityData.Folder;

/// <summary>Reads the <c>serviceRules</c> of city.json.</summary>
internal static class ServiceRulesJson
{
    private const int MostRules = 16;
    private const int MostMeters = 5_000;
    private const int MostFinePerHour = 1_000_000;

    private static readonly string[] ScopeKeys = ["neighbours", "withinMeters", "group", "stations"];
    private static readonly string[] Keys = ["name", .. ScopeKeys, "from", "to", "days", "graceMinutes", "finePerHour"];

    public static ServiceRule[] Read(
        JsonField? list,
        IReadOnlyList<Station> stations,
        IReadOnlyList<StationGroup> groups,
        ILogger log
    )
    {
        var stationIds = stations.Select(station => station.Id).ToHashSet();
        var rules = new List<ServiceRule>();
        foreach (var field in list?.Items(MostRules) ?? [])
        {
            field.WithKeys(Keys, log);
            var name = Spelling.OnOneLine(field["name"].Text());
            if (rules.Exists(rule => rule.Name == name))
                throw field["name"].ValueError("is another rule's name too. Rename one.");
            var scope = ReadScope(field, name, stationIds, groups);
            var hours = ReadHours(field);
            var graceSeconds = ReadGraceSeconds(field.Optional("graceMinutes"), hours, log);
            rules.Add(
                new ServiceRule(name, scope, hours, graceSeconds, field["finePerHour"].Number(0, MostFinePerHour))
            );
        }
        return [.. rules];
    }

    private static RuleScope ReadScope(
        JsonField rule,
        string ruleName,
        HashSet<string> stationIds,
        IReadOnlyList<StationGroup> groups
    )
    {
        var given = ScopeKeys.Select(rule.Optional).OfType<JsonField>().ToList();
        if (given.Count == 0)
            throw rule.Error($"does not say which stations it judges. Add one of {string.Join(", ", ScopeKeys)}.");
        if (given.Count > 1)
            throw rule.Error($"has both \"{given[0].Key}\" and \"{given[1].Key}\". Keep one, or write two rules.");

        var field = given[0];
        return field.Key switch
        {
            "neighbours" => new RuleScope.Nearest(field.WholeNumber(0, RuleClusters.MostNeighbours)),
            "withinMeters" => new RuleScope.Within(field.Number(min: 1, max: MostMeters)),
            "group" => FindGroup(field, groups),
            _ => new RuleScope.Group(ruleName, field.GroupOfStationIds(stationIds)),
        };
    }

    private static RuleScope.Group FindGroup(JsonField field, IReadOnlyList<StationGroup> groups)
    {
        if (field.IsList)
            throw field.Error("is a list. Give a name from alerts.groups, or list the ids under \"stations\".");
        var name = Spelling.OnOneLine(field.Text());
        if (groups.FirstOrDefault(group => group.Name == name) is { } found)
            return new RuleScope.Group(found.Name, found.Stations);
        var fix = Spelling.Nearest(name, [.. groups.Select(group => group.Name)]) is { } meant
            ? $"Did you mean \"{meant}\"?"
            : "Add it there, or list its ids under \"stations\".";
        throw field.ValueError($"is not a name in alerts.groups. {fix}");
    }

    private static Shift ReadHours(JsonField rule) =>
        rule.Optional("from") is null && rule.Optional("to") is null
            ? new Shift(LocalTime.Midnight, LocalTime.Midnight, HoursJson.ReadDaysOf(rule))
            : HoursJson.Read(rule);

    private static int ReadGraceSeconds(JsonField? field, Shift hours, ILogger log)
    {
        if (field is null)
            return 0;
        var seconds = field.WholeNumber(0, ServiceRule.MostGraceSeconds / Seconds.PerMinute) * Seconds.PerMinute;
        var inForce = (hours.To.ToTimeOnly() - hours.From.ToTimeOnly()).TotalSeconds;
        if (hours.From != hours.To && seconds >= inForce)
            log.Warn(field.ValueError("covers all of the rule's hours, so the rule never fines. Shorten it.").Message);
        return seconds;
    }
}
