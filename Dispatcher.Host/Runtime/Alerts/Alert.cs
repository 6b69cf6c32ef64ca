using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Runtime.Alerts;

/// <param name="Subject">The van, station or group that it is about, if any.</param>
/// <param name="Since">When the problem began, which may be before it became an alert.</param>
internal sealed record Alert(AlertKind Kind, string? Subject, Moment Since, string Text)
{
    /// <summary>The same for as long as the problem lasts.</summary>
    public string Key => KeyOf(Kind, Subject);

    public string? Van { get; init; }
    public string? Station { get; init; }

    public static string KeyOf(AlertKind kind, string? subject) =>
        subject is null ? WireName<AlertKind>.Of(kind) : $"{WireName<AlertKind>.Of(kind)}/{subject}";

    public static Alert OfVan(AlertKind kind, Van van, Moment since, string text) =>
        new(kind, van.Id, since, text) { Van = van.Id };

    public static Alert OfStation(AlertKind kind, Station station, Moment since, string text) =>
        new(kind, station.Id, since, text) { Station = station.Id };
}
