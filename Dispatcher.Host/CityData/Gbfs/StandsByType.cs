using System.Text.Json;

namespace BikeDispatch.Host.CityData.Gbfs;

/// <summary>A station's docks, or its room, split by the types of vehicle that may use them.</summary>
/// <param name="ForBikes">Those that a bike may use, alone or with other types.</param>
/// <param name="KeepsOthersApart">Other vehicles have docks of their own, and may use none that a bike can.</param>
internal readonly record struct StandsByType(int ForBikes, int NotForBikes, bool KeepsOthersApart)
{
    private const int MostStands = 1_000_000;

    /// <param name="field">A list of counts, each with its types, or an object with a count for each type.</param>
    public static StandsByType Of(JsonElement field, IReadOnlySet<string> notBikes)
    {
        var forBikes = 0;
        var notForBikes = 0;
        var anyForOthersOnly = false;
        var anyShared = false;
        foreach (var (types, count) in GroupsIn(field))
        {
            if (types.Count > 0 && types.TrueForAll(notBikes.Contains))
            {
                notForBikes = Math.Min(MostStands, notForBikes + count);
                anyForOthersOnly = true;
            }
            else
            {
                forBikes = Math.Min(MostStands, forBikes + count);
                anyShared |= types.Exists(notBikes.Contains);
            }
        }
        return new StandsByType(forBikes, notForBikes, anyForOthersOnly && !anyShared);
    }

    private static IEnumerable<(List<string> Types, int Count)> GroupsIn(JsonElement field)
    {
        if (field.ValueKind == JsonValueKind.Object)
        {
            foreach (var type in field.EnumerateObject())
                yield return ([type.NameOrEmpty()], type.Value.Count() ?? 0);
        }
        foreach (var group in field.Items())
        {
            var types = group.Field("vehicle_type_ids").Items().Append(group.Field("vehicle_type_id"));
            yield return ([.. types.Select(type => type.Text()).OfType<string>()], group.Field("count").Count() ?? 0);
        }
    }
}
