using System.Text;
using BikeDispatch.Cities;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Formats.Times;
using NodaTime;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>What a trip file does not say about itself.</summary>
/// <param name="Zone">The zone of the times that give no offset.</param>
/// <param name="Country">Decides the order of day and month, and the code page, if nothing else does.</param>
internal sealed record TripFormat(DateTimeZone Zone, string? Country)
{
    public ColumnMap Columns { get; init; } = new();

    public DateOrder Order { get; init; }

    public Encoding? NamedEncoding { get; init; }

    public EncodingChoice Encoding => new(Country, NamedEncoding);

    public static TripFormat Of(City city) => new(city.Calendar.Zone, city.Definition.Country);
}
