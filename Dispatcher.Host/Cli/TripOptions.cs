using System.CommandLine;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.CityData;
using BikeDispatch.Host.CityData.Trips;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Formats.Times;
using NodaTime;

namespace BikeDispatch.Host.Cli;

/// <summary>The options that name an operator's trip exports and say how to read them.</summary>
internal sealed class TripOptions
{
    private readonly Option<string[]> trips = new("--trips")
    {
        Description = "Trip exports, or folders of them: CSV, gzip, zip, xlsx or JSON lines.",
        HelpName = "FILE...",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<bool> inspect = new("--inspect")
    {
        Description = "Only show how the trip files are understood. Needs no city.",
    };

    private readonly Option<string?> timeZone = new("--time-zone")
    {
        Description = "The zone of times that give no offset, such as Europe/Rome. The city's by default.",
        HelpName = "ZONE",
    };

    private readonly Option<string?> country = new("--country")
    {
        Description = "Whose custom settles a date such as 03/04/2025 if the file does not. The city's by default.",
        HelpName = "CC",
    };

    private readonly Option<string[]> columns = new("--columns")
    {
        Description =
            "Name the columns that are not recognised: \"start=NAME,end=NAME,from=NAME,to=NAME\". "
            + "DATE+TIME joins two, and duration=NAME replaces end. With no header, give positions: start=1. "
            + "For --stock-history: \"time=NAME,station=NAME,bikes=NAME,free=NAME\".",
        HelpName = "MAP",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string?> region = new("--region")
    {
        Description = "With --inspect and --country: list the public holidays of this region, such as QC or ZH.",
        HelpName = "CODE",
    };

    private readonly Option<string?> dateOrder = new Option<string?>("--date-order")
    {
        Description = "How a date such as 03/04/2025 is read.",
    }.AcceptOnlyFromAmong("day-first", "month-first");

    private readonly Option<string?> encoding = CommonOptions.Encoding();

    public void AddTo(Command command)
    {
        Option[] options = [trips, inspect, timeZone, country, region, columns, dateOrder, encoding];
        foreach (var option in options)
            command.Add(option);
    }

    /// <summary>Without the options that only <c>fit --inspect</c> uses.</summary>
    public Option[] ForReading => [trips, timeZone, columns, dateOrder, encoding];

    public bool Inspects(ParseResult parsed) => parsed.GetValue(inspect);

    public bool HasFiles(ParseResult parsed) => parsed.GetValue(trips) is [_, ..];

    public void Inspect(ParseResult parsed, Terminal terminal, bool json)
    {
        var format = FormatOf(parsed, new TripFormat(DateTimeZone.Utc, Country: null));
        var regionCode = parsed.GetValue(region) is { } code ? HolidayRegions.ParseOption(format.Country, code) : null;
        var files = new List<TripInspection>();
        var sources = Paths(parsed).Select(path => TripExports.TablesAt(path, format.Encoding));
        TripTable.ReadEach(sources, format, terminal.Log, table => files.Add(new TripInspection(table, format)));
        var holidays = InspectedHolidays.Among(files.SelectMany(file => file.Days), format.Country, regionCode);
        if (json)
        {
            JsonOutput.Print(terminal, writer =>
            {
                writer.WriteNumber("rows", files.Sum(file => file.Rows));
                writer.WriteString("timeZone", format.Zone.Id);
                holidays?.WriteJson(writer);
                files.Find(file => file.HasFirstRow)?.WriteFirstRow(writer);
                writer.WriteObjects("files", files, file => file.WriteJson(writer));
            });
            return;
        }
        foreach (var file in files)
            file.WriteText(terminal.Out);
        holidays?.WriteText(terminal.Out);
        terminal.Out.WriteLine(
            parsed.GetValue(timeZone) is null
                ? "Times are as written, or in UTC where they give an offset. "
                    + "Add --time-zone to see those in local time."
                : $"Times are local to {format.Zone.Id}."
        );
    }

    /// <param name="use">Is given each trip that is kept. One end may be <see cref="Trip.UnknownStation"/>.</param>
    public TripCounts Read(ParseResult parsed, City city, Terminal terminal, Action<Trip> use, CancellationToken cancel)
    {
        if (parsed.GetValue(region) is not null)
            throw new InputException("--region goes with --inspect. To fit a city, set region in its city.json.");
        var paths = Paths(parsed);
        var format = FormatOf(parsed, city);
        return new TripExports(city, use, cancel).Read(paths, format, terminal.Log);
    }

    public TripFormat FormatOf(ParseResult parsed, City city) => FormatOf(parsed, TripFormat.Of(city));

    /// <summary>Beside trips, the zone and the order of dates are theirs. Counts often have another source.</summary>
    public TripFormat FormatOfCounts(ParseResult parsed, City city) =>
        HasFiles(parsed)
            ? FormatOf(parsed, city) with
            {
                Zone = city.Calendar.Zone,
                Order = DateOrder.Unknown,
            }
            : FormatOf(parsed, city);

    private static DateTimeZone ParseZone(string name) =>
        TimeZoneName.Find(name)
        ?? throw new InputException(
            $"--time-zone: {Spelling.Quote(name)} is not a time zone. Give an IANA name, such as Europe/Rome."
        );

    private string[] Paths(ParseResult parsed) =>
        HasFiles(parsed)
            ? parsed.GetValue(trips)!
            : throw new InputException("No trip file is named. Add --trips FILE.");

    private TripFormat FormatOf(ParseResult parsed, TripFormat defaults) =>
        new(
            parsed.GetValue(timeZone) is { } zone ? ParseZone(zone) : defaults.Zone,
            parsed.GetValue(country) is { } code ? CountryCode.ParseOption(code) : defaults.Country
        )
        {
            Columns = ColumnRoles.Parse(parsed.GetValue(columns) ?? []),
            NamedEncoding = EncodingChoice.ParseOption(parsed.GetValue(encoding)),
            Order = parsed.GetValue(dateOrder) switch
            {
                null => DateOrder.Unknown,
                "day-first" => DateOrder.DayFirst,
                _ => DateOrder.MonthFirst,
            },
        };
}
