using System.CommandLine;
using BikeDispatch.Host.CityData.Import;

namespace BikeDispatch.Host.Cli;

/// <summary>The options with which <c>init</c> and <c>serve</c> choose among a source's stations.</summary>
/// <param name="note">Follows each option's description.</param>
internal sealed class StationChoiceOptions(string note = "")
{
    private readonly Option<string?> zone = new("--zone")
    {
        Description = $"Keep only the stations of this town or region, as the source names it.{note}",
        HelpName = "NAME",
    };

    private readonly Option<string[]> town = new("--town")
    {
        Description = $"Of several towns, keep only the one with this station. May be repeated.{note}",
        HelpName = "ID",
    };

    private readonly Option<string?> near = new("--near")
    {
        Description = $"Of groups over {StationGroups.NeighbourKm} km apart, keep the one with this station.{note}",
        HelpName = "ID",
    };

    private readonly Option<string[]> exclude = new("--exclude")
    {
        Description = $"Leave out the stations with these words in their name. May be repeated.{note}",
        HelpName = "WORDS",
    };

    public Option[] All => [zone, town, near, exclude];

    public StationChoice Read(ParseResult parsed) =>
        new(
            Zone: parsed.GetValue(zone),
            Near: parsed.GetValue(near),
            Towns: parsed.GetValue(town) ?? [],
            Excluded: parsed.GetValue(exclude) ?? []
        );
}
