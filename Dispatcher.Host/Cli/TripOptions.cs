using System.CommandLine;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.CityData.Trips;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats.Text;
using NodaTime;

namespace BikeDispatch.Host.Cli;

/// <summary>The options that name an operator's trip exports and say how to read them.</summary>
internal sealed class TripOptions
{
    private readonly Option<string[]> trips = new("--trips")
    {
        Description = "Trip exports, or folders of them: CSV, gzip, zip or xlsx.",
        HelpName = "FILE...",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<bool> inspect = new("--inspect")
    {
        Description = "Only show how the trip files are understood. Needs no city.",
    };

    private readonly Option<string?> timeZone = new("--time-zone")
    {
        Description = "The zone of trip times that give no offset, such as Europe/Rome. The city's by default.",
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
            + "DATE+TIME joins two, and duration=NAME replaces end.",
        HelpName = "MAP",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string?> dateOrder = new Option<string?>("--date-order")
    {
        Description = "How a date such as 03/04/2025 is read.",
    }.AcceptOnlyFromAmong("day-first", "month-first");

    public void AddTo(Command command)
    {
        foreach (var option in (Option[])[trips, inspect, timeZone, country, columns, dateOrder])
            command.Add(option);
    }

    public bool Inspects(ParseResult parsed) => parsed.GetValue(inspect);

    public bool HasFiles(ParseResult parsed) => parsed.GetValue(trips) is [_, ..];

    public void Inspect(ParseResult parsed, Terminal terminal, bool json)
    {
        var format = FormatOf(parsed, new TripFormat(DateTimeZone.Utc, Country: null));
        var files = new List<TripInspection>();
        TripRows.ReadEach(Paths(parsed).Select(TripExports.TablesAt), format, terminal.Log, rows =>
            files.Add(new TripInspection(rows, format))
        );
        if (json)
        {
            JsonOutput.Print(terminal, writer =>
            {
                writer.WriteNumber("rows", files.Sum(file => file.Rows));
                writer.WriteString("timeZone", format.Zone.Id);
                files.Find(file => file.HasFirstRow)?.WriteFirstRow(writer);
                writer.WriteObjects("files", files, file => file.WriteJson(writer));
            });
            return;
        }
        foreach (var file in files)
            file.WriteText(terminal.Out);
        terminal.Out.WriteLine(
            parsed.GetValue(timeZone) is null
                ? "Times are as written, or in UTC where they give an offset. Add --time-zone to see those in local time."
                : $"Times are local to {format.Zone.Id}."
        );
    }

    /// <param name="use">Is given each trip that is kept. One of its ends may be <see cref="Trip.UnknownStation"/>.</param>
    public TripTally Read(
        ParseResult parsed,
        City city,
        Terminal terminal,
        Action<Trip> use,
        CancellationToken cancel
    ) => new TripExports(city, use, cancel).Read(Paths(parsed), FormatOf(parsed, TripFormat.Of(city)), terminal.Log);

    private static DateTimeZone ZoneOf(string id)
    {
        var zones = DateTimeZoneProviders.Tzdb;
        return
            zones.Ids.FirstOrDefault(known => known.Equals(id.Replace(' ', '_'), StringComparison.OrdinalIgnoreCase))
                is { } same
            ? zones[same]
            : throw new InputException(
                $"--time-zone: {Spelling.Quote(id)} is not a time zone. Give an IANA name, such as Europe/Rome."
            );
    }

    private static string CountryOf(string code) =>
        code.Length == 2 && code.All(char.IsAsciiLetter)
            ? code.ToUpperInvariant()
            : throw new InputException(
                $"--country: {Spelling.Quote(code)} is not a country code. Give the two letters of ISO 3166, such as IT."
            );

    private string[] Paths(ParseResult parsed) =>
        HasFiles(parsed)
            ? parsed.GetValue(trips)!
            : throw new InputException("No trip file is named. Add --trips FILE.");

    private TripFormat FormatOf(ParseResult parsed, TripFormat usual) =>
        new(
            parsed.GetValue(timeZone) is { } zone ? ZoneOf(zone) : usual.Zone,
            parsed.GetValue(country) is { } code ? CountryOf(code) : usual.Country
        )
        {
            Columns = ColumnMap.Parse(parsed.GetValue(columns) ?? []),
            Order = parsed.GetValue(dateOrder) switch
            {
                null => DateOrder.Unknown,
                "day-first" => DateOrder.DayFirst,
                _ => DateOrder.MonthFirst,
            },
        };
}
