using BikeDispatch.Cities;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Adapters.Web.Views;

/// <summary>The pages get every time with the city's offset.</summary>
internal static class LocalTimes
{
    public static DateTimeOffset Local(this City city, Moment moment) =>
        moment.ToInstant().InZone(city.Calendar.Zone).ToDateTimeOffset();

    /// <summary>A time that was never set is null, or 0.</summary>
    public static DateTimeOffset? LocalIfKnown(this City city, Moment? moment) =>
        moment is { UnixSeconds: not 0 } known ? city.Local(known) : null;
}
