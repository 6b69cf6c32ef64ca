using NodaTime;

namespace BikeDispatch.Feed.Studies;

internal static class DateText
{
    /// <summary>Such as "1 to 14 April 2021".</summary>
    public static string Of(DateInterval dates)
    {
        var first = dates.Start;
        var last = $"{dates.End:d MMMM uuuu}";
        if (first == dates.End)
            return last;
        if (first.Year != dates.End.Year)
            return $"{first:d MMMM uuuu} to {last}";
        return first.Month == dates.End.Month ? $"{first.Day} to {last}" : $"{first:d MMMM} to {last}";
    }
}
