using System.Globalization;
using BikeDispatch.Cities;
using BikeDispatch.Host.Formats.Json;
using NodaTime;

namespace BikeDispatch.Host.CityData.Folder;

/// <summary>Reads the <c>from</c>, <c>to</c> and <c>days</c> of a shift, or of other hours, in city.json.</summary>
internal static class HoursJson
{
    private const int MostDays = 100;
    private const int ShortestDayName = 3;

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

    public static Shift Read(JsonField field)
    {
        var from = ReadTime(field["from"]);
        var to = field["to"].Text() is "24:00" or "24:00:00" ? LocalTime.Midnight : ReadTime(field["to"]);
        return new Shift(from, to, ReadDaysOf(field));
    }

    public static ShiftDays ReadDaysOf(JsonField field) =>
        field.Optional("days") is { } list ? ReadDays(list) : ShiftDays.Every;

    private static LocalTime ReadTime(JsonField field)
    {
        var text = field.Text();
        if (!TimeOnly.TryParseExact(text, TimeFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time))
            throw field.ValueError("is not a time of day. Write it as \"07:30\"; only \"to\" may be \"24:00\".");
        return LocalTime.FromTimeOnly(time);
    }

    private static ShiftDays ReadDays(JsonField list)
    {
        ShiftDays days = 0;
        foreach (var field in list.Items(MostDays))
            days |= ReadDay(field);
        return days != 0 ? days : throw list.Error("is empty. Name the days, or leave the key out for every day.");
    }

    private static ShiftDays ReadDay(JsonField field)
    {
        var name = field.Text();
        var bit = Array.FindIndex(FullDayNames, full => full.StartsWith(name, StringComparison.OrdinalIgnoreCase));
        if (bit < 0 || name.Length < ShortestDayName)
            throw field.ValueError($"is not a day. Use {string.Join(", ", DayNames)}.");
        return (ShiftDays)(1 << bit);
    }
}
