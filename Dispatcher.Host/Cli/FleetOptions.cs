using System.CommandLine;
using BikeDispatch.Cities;
using BikeDispatch.Feed.Studies;
using NodaTime;

namespace BikeDispatch.Host.Cli;

/// <summary>The options that lay out a grid of fleets.</summary>
internal sealed class FleetOptions(int defaultMostVans)
{
    private readonly Option<PapersPair?> papersPair = CommonOptions.Choice(
        "--shifts",
        "The paper's pairs of shifts. Overlapping by default.",
        ("overlapping", PapersPair.Overlapping),
        ("back-to-back", PapersPair.BackToBack),
        ("short", PapersPair.Short)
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
    private readonly Option<int?> mostVans = CommonOptions.Whole(
        "--max-vans",
        $"The largest fleet. {defaultMostVans} by default.",
        least: 1,
        most: 40
    );
    private readonly Option<int?> capacity = CommonOptions.Whole(
        "--van-capacity",
        "The size of every van. The city's most common by default.",
        least: 1,
        most: 1000
    );

    private enum PapersPair
    {
        Overlapping,
        BackToBack,
        Short,
    }

    public Option[] All => [papersPair, morning, afternoon, mostVans, capacity];

    public int MostVans(ParseResult parsed) => parsed.GetValue(mostVans) ?? defaultMostVans;

    public int? Capacity(ParseResult parsed) => parsed.GetValue(capacity);

    public ShiftPair Shifts(ParseResult parsed)
    {
        var pair = parsed.GetValue(papersPair) switch
        {
            PapersPair.BackToBack => ShiftPair.BackToBack,
            PapersPair.Short => ShiftPair.Short,
            _ => ShiftPair.Overlapping,
        };
        return new ShiftPair(ShiftOf(parsed, morning) ?? pair.Morning, ShiftOf(parsed, afternoon) ?? pair.Afternoon);
    }

    private static Shift? ShiftOf(ParseResult parsed, Option<string?> option)
    {
        if (parsed.GetValue(option) is not { } text)
            return null;
        if (text.Split('-', '–') is not [var from, var to] || Time(from) == Time(to))
            throw new InputException($"{option.Name}: \"{text}\" is not a shift. Write it like 07:00-15:00.");
        return new Shift(Time(from), Time(to));

        LocalTime Time(string part) =>
            LocalTime.Midnight.PlusMinutes(CommonOptions.ParseMinuteOfDay(option.Name, part));
    }
}
