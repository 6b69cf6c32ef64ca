using BikeDispatch.Cities;
using NodaTime;

namespace BikeDispatch.Feed.Studies;

/// <summary>A morning and an afternoon shift, to share a fleet between.</summary>
internal sealed record ShiftPair(Shift Morning, Shift Afternoon)
{
    public static readonly ShiftPair Overlapping = new(
        new Shift(new LocalTime(7, 0), new LocalTime(15, 0)),
        new Shift(new LocalTime(11, 30), new LocalTime(19, 30))
    );
    public static readonly ShiftPair BackToBack = new(
        new Shift(new LocalTime(5, 0), new LocalTime(13, 0)),
        new Shift(new LocalTime(13, 0), new LocalTime(21, 0))
    );
    public static readonly ShiftPair Short = new(
        new Shift(new LocalTime(6, 0), new LocalTime(10, 0)),
        new Shift(new LocalTime(17, 0), new LocalTime(21, 0))
    );

    /// <summary>
    /// Every split of at most so many vans. As in the paper, each of the short shifts may have them all, since one van
    /// can work both.
    /// </summary>
    public IEnumerable<(int Morning, int Afternoon)> Splits(int mostVans)
    {
        for (var morning = 0; morning <= mostVans; morning++)
        {
            var mostInAfternoon = this == Short ? mostVans : mostVans - morning;
            for (var afternoon = 0; afternoon <= mostInAfternoon; afternoon++)
                yield return (morning, afternoon);
        }
    }

    /// <summary>The city with its vans replaced by so many on each shift.</summary>
    public CityDefinition ApplyTo(CityDefinition city, (int Morning, int Afternoon) split, int vanCapacity)
    {
        Shift[] shifts =
        [
            .. Enumerable.Repeat(Morning, split.Morning),
            .. Enumerable.Repeat(Afternoon, split.Afternoon),
        ];
        var vans = shifts.Select((shift, i) => new Van($"van-{i + 1}", vanCapacity, [shift]));

        // A single day would otherwise see only the evening of a shift across midnight.
        var world = city.World with { OpenWithNightShifts = true };
        return FleetChange.ReplaceVans(city with { World = world }, [.. vans]);
    }
}
