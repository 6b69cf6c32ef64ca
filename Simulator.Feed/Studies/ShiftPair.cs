using BikeDispatch.Cities;

namespace BikeDispatch.Feed.Studies;

/// <summary>A morning and an afternoon shift, to share a fleet between.</summary>
internal sealed record ShiftPair(Shift Morning, Shift Afternoon)
{
    public static readonly ShiftPair Overlapping = new(new(new(7, 0), new(15, 0)), new(new(11, 30), new(19, 30)));
    public static readonly ShiftPair BackToBack = new(new(new(5, 0), new(13, 0)), new(new(13, 0), new(21, 0)));
    public static readonly ShiftPair Short = new(new(new(6, 0), new(10, 0)), new(new(17, 0), new(21, 0)));

    /// <summary>
    /// Every split of at most so many vans. As in the paper, the limit on short shifts is for each, since one van can do both.
    /// </summary>
    public IEnumerable<(int Morning, int Afternoon)> Splits(int mostVans) =>
        from morning in Enumerable.Range(0, mostVans + 1)
        from afternoon in Enumerable.Range(0, this == Short ? mostVans + 1 : mostVans + 1 - morning)
        select (morning, afternoon);

    public CityDefinition Staff(CityDefinition city, int morning, int afternoon, int capacity) =>
        Fleets.With(
            // A single day would otherwise see only the evening of a shift across midnight.
            city with
            {
                World = city.World with { OpenWithNightShifts = true },
            },
            [
                .. Enumerable
                    .Range(0, morning + afternoon)
                    .Select(i => new Van($"van-{i + 1}", capacity, [i < morning ? Morning : Afternoon])),
            ]
        );
}

internal static class Fleets
{
    public const string DepotNote = "The depot is topped up where needed, so that every van starts half loaded.";

    private const int PapersCapacity = 14;

    public static int UsualCapacity(CityDefinition city) =>
        city.Vans.Count == 0 ? PapersCapacity : city.Vans.CountBy(van => van.Capacity).MaxBy(size => size.Value).Key;

    public static CityDefinition With(CityDefinition city, IReadOnlyList<Van> vans) =>
        city with
        {
            Vans = vans,
            Depot = city.Depot with { Bikes = Math.Max(city.Depot.Bikes, vans.Sum(van => van.StartingLoad)) },
        };
}
