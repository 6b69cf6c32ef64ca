using BikeDispatch.Cities;
using BikeDispatch.Host.Formats.Json;

namespace BikeDispatch.Host.CityData.Folder;

/// <summary>Reads the <c>vans</c> of city.json.</summary>
internal static class VansJson
{
    private const int LargestCapacity = 1000;

    public static List<Van> Read(JsonField list, IReadOnlyList<Station> stations, ILogger log)
    {
        var vans = new List<Van>();
        var linesById = new Dictionary<string, int>();
        foreach (var field in list.Items(CityLimits.Vans))
        {
            field.WithKeys(["id", "capacity", "shifts", "zone"], log);
            var idField = field["id"];
            var id = idField.Text();
            if (Ids.ProblemWith(id) is { } problem)
                throw idField.ValueError(problem);
            if (!linesById.TryAdd(id, idField.Line))
                throw idField.ValueError($"is also the id on line {linesById[id]}. Give each van its own.");

            var capacity = field["capacity"].WholeNumber(1, LargestCapacity);
            var zone = field.Optional("zone");
            var van = new Van(id, capacity, ReadShifts(field["shifts"], log)) { Zone = zone?.Text() };
            if (zone is not null && !stations.Any(van.Serves))
            {
                throw zone.ValueError(
                    $"is the zone of no station. Use a name from the zone column of {CityFolder.StationsName}."
                );
            }

            vans.Add(van);
        }
        return vans;
    }

    private static List<Shift> ReadShifts(JsonField list, ILogger log)
    {
        var shifts = new List<Shift>();
        foreach (var field in list.Items(CityLimits.ShiftsPerVan))
        {
            field.WithKeys(["from", "to", "days", "break"], log);
            var shift = HoursJson.Read(field);
            if (field.Optional("break") is { } rest)
                shift = shift with { Break = BreakJson.Read(rest, shift, log) };
            var other = shifts.FindIndex(earlier => StartsDuring(shift, earlier) || StartsDuring(earlier, shift));
            if (other >= 0)
            {
                throw field.Error(
                    $"overlaps the van's shift on line {list.Children[other].Line}. "
                        + "Change the times or days, or add a van."
                );
            }

            shifts.Add(shift);
        }
        return shifts;
    }

    private static bool StartsDuring(Shift shift, Shift other)
    {
        var otherIsOvernight = other.To <= other.From;
        var startsSameDay = (shift.Days & other.Days) != 0;
        if (startsSameDay && shift.From >= other.From && (otherIsOvernight || shift.From < other.To))
            return true;
        var startsNextDay = (shift.Days & DaysAfter(other.Days)) != 0;
        return otherIsOvernight && startsNextDay && shift.From < other.To;
    }

    /// <summary>A holiday can follow any day, and any day can follow a holiday.</summary>
    private static ShiftDays DaysAfter(ShiftDays days)
    {
        if (days.HasFlag(ShiftDays.Holiday))
            return ShiftDays.Every;
        // Each day's bit is one above that of the day before, except Monday's.
        var next = (ShiftDays)((int)days << 1) | ShiftDays.Holiday;
        return days.HasFlag(ShiftDays.Sun) ? next | ShiftDays.Mon : next;
    }
}
