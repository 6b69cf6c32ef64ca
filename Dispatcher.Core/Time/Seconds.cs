namespace BikeDispatch.Time;

internal static class Seconds
{
    public const int PerMinute = 60;
    public const int PerHour = 3600;
    public const int PerDay = 86400;
}
