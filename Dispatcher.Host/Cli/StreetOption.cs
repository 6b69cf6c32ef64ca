using System.CommandLine;
using BikeDispatch.Cities;
using BikeDispatch.Demand;

namespace BikeDispatch.Host.Cli;

/// <summary>The option that simulates the street in place of the plain world.</summary>
internal sealed class StreetOption
{
    private readonly Option<bool> street = new("--street")
    {
        Description =
            "Simulate late counts, slow traffic and drivers who only tap. "
            + "A city's own world.street is used if it has one.",
    };

    public void AddTo(Command command) => command.Add(street);

    public Forecast ApplyTo(Forecast forecast, ParseResult parsed)
    {
        var city = forecast.City.Definition;
        if (!parsed.GetValue(street) || city.World.Street is not null)
            return forecast;
        return forecast.With(city with { World = city.World with { Street = StreetSettings.Realistic } });
    }
}
