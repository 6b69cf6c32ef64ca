using System.CommandLine;
using BikeDispatch.Cities;
using BikeDispatch.Feed.Studies;
using NodaTime;

namespace BikeDispatch.Host.Cli.Studies;

/// <summary>The options that lay out a grid of fleets.</summary>
internal sealed class FleetOptions(int mostVans)
{
    private readonly Option<Kind?> kind = CommonOptions.Choice(
        "--shifts",
        "The paper's pairs of shifts. Overlapping by default.",
        ("overlapping", Kind.Overlapping),
        ("back-to-back", Kind.BackToBack),
        ("short", Kind.Short)
    );

    private readonly Option<string?> morning = new("--morning")
    {
        Description = "Another morning shift.",
        HelpName = "HH:MM-HH:MM",
    };
    private readonly Option<string?> afternoon = new("--afternoon")
    {
        Description = "Another afternoon shift.",
        HelpName = "HH:MM-HH:MM",
    };
    private readonly Option<int?> vans = CommonOptions.Whole(
        "--max-vans",
        $"The largest fleet. {mostVans} by default.",
        1,
        40
    );
    private readonly Option<int?> capacity = CommonOptions.Whole(
        "--van-capacity",
        "The size of every van. The city's most common by default.",
        1,
        1000
    );

    private enum Kind
    {
        Overlapping,
        BackToBack,
        Short,
    }

    public Option[] All => [kind, morning, afternoon, vans, capacity];

    public int MostVans(ParseResult parsed) => parsed.GetValue(vans) ?? mostVans;

    public int? Capacity(ParseResult parsed) => parsed.GetValue(capacity);

    public ShiftPair Pair(ParseResult parsed)
    {
        var pair = parsed.GetValue(kind) switch
        {
            Kind.BackToBack => ShiftPair.BackToBack,
            Kind.Short => ShiftPair.Short,
            _ => ShiftPair.Overlapping,
        };
        return new ShiftPair(ShiftOf(parsed, morning) ?? pair.Morning, ShiftOf(parsed, afternoon) ?? pair.Afternoon);
    }

    private static Shift? ShiftOf(ParseResult parsed, Option<string?> option)
    {
        if (parsed.GetValue(option) is not { } text)
            return null;
        return text.Split('-', '–') is [var from, var to] && Time(from) != Time(to)
            ? new Shift(Time(from), Time(to))
            : throw new InputException($"{option.Name}: \"{text}\" is not a shift. Write it like 07:00-15:00.");

        LocalTime Time(string part) => LocalTime.Midnight.PlusMinutes(ListOptions.Minute(option.Name, part));
    }
}
