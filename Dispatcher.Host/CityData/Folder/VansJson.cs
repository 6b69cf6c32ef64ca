using System.Globalization;
using BikeDispatch.Cities;
using BikeDispatch.Host.Formats.Json;
using BikeDispatch.Host.Formats.Text;
using NodaTime;

namespace BikeDispatch.Host.CityData.Folder;

/// <summary>Reads the <c>vans</c> of city.json.</summary>
internal static class VansJson
{
    /// <summary>In the order of the bits of <see cref="ShiftDays"/>.</summary>
    public static readonly string[] DayNames = ["mon", "tue", "wed", "thu", "fri", "sat", "sun", "holiday"];

    private static readonly string[] FullDayNames =
    [
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
        "sunday",
        "holidays",
    ];

    private static readonly string[] TimeFormats = ["H:mm", "H:mm:ss", "h:mm tt", "h:mmtt"];

    public static List<Van> Read(JsonField list, IReadOnlyList<Station> stations, ILogger log)
    {
        var vans = new List<Van>();
        var lines = new Dictionary<string, int>();
        foreach (var van in list.Items(Limits.Vans))
        {
            var id = van.WithKeys(["id", "capacity", "shifts", "zone"], log)["id"];
            if (Ids.ProblemWith(id.Text()) is { } problem)
                throw id.ValueError(problem);
            if (!lines.TryAdd(id.Text(), id.Line))
                throw id.ValueError($"is also the id on line {lines[id.Text()]}. Give each van its own.");
            vans.Add(
                new Van(id.Text(), van["capacity"].WholeNumber(1, 1000), ReadShifts(van["shifts"], log))
                {
                    Zone = van.Optional("zone")?.Text(),
                }
            );
            if (van.Optional("zone") is { } zone && !stations.Any(vans[^1].Serves))
            {
                throw zone.ValueError(
                    $"is the zone of no station. Use a name from the zone column of {CityFolder.StationsName}."
                );
            }
        }
        return vans;
    }

    /// <summary>An object's <c>from</c>, <c>to</c> and <c>days</c>.</summary>
    public static Shift ReadHours(JsonField field) =>
        new(
            ReadTime(field["from"]),
            field["to"].Text() is "24:00" or "24:00:00" ? LocalTime.Midnight : ReadTime(field["to"]),
            field.Optional("days") is { } days ? ReadDays(days) : ShiftDays.Every
        );

    private static List<Shift> ReadShifts(JsonField list, ILogger log)
    {
        var shifts = new List<Shift>();
        foreach (var field in list.Items(Limits.ShiftsPerVan))
        {
            field.WithKeys(["from", "to", "days"], log);
            var shift = ReadHours(field);
            var other = shifts.FindIndex(earlier => StartsDuring(shift, earlier) || StartsDuring(earlier, shift));
            if (other >= 0)
            {
                throw field.Error(
                    $"overlaps the van's shift on line {list.Children[other].Line}. Change the times or days, or add a van."
                );
            }

            shifts.Add(shift);
        }
        return shifts;
    }

    private static LocalTime ReadTime(JsonField field) =>
        TimeOnly.TryParseExact(
            field.Text(),
            TimeFormats,
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var time
        )
            ? LocalTime.FromTimeOnly(time)
            : throw field.ValueError("is not a time of day. Write it as \"07:30\"; only \"to\" may be \"24:00\".");

    private static ShiftDays ReadDays(JsonField list)
    {
        ShiftDays days = 0;
        foreach (var field in list.Items(100))
        {
            var name = field.Text();
            var day =
                name.Length < 3
                    ? -1
                    : Array.FindIndex(FullDayNames, full => full.StartsWith(name, StringComparison.OrdinalIgnoreCase));
            days |=
                day >= 0
                    ? (ShiftDays)(1 << day)
                    : throw field.ValueError($"is not a day. Use {string.Join(", ", DayNames)}.");
        }
        return days != 0 ? days : throw list.Error("is empty. Name the days, or leave the key out for every day.");
    }

    private static bool StartsDuring(Shift shift, Shift other)
    {
        var overnight = other.To <= other.From;
        return ((shift.Days & other.Days) != 0 && shift.From >= other.From && (overnight || shift.From < other.To))
            || (overnight && (shift.Days & DaysAfter(other.Days)) != 0 && shift.From < other.To);
    }

    /// <summary>A holiday can follow any day, and any day can follow a holiday.</summary>
    private static ShiftDays DaysAfter(ShiftDays days) =>
        days.HasFlag(ShiftDays.Holiday)
            ? ShiftDays.Every
            : (ShiftDays)((int)days << 1) | (days.HasFlag(ShiftDays.Sun) ? ShiftDays.Mon : 0) | ShiftDays.Holiday;
}
