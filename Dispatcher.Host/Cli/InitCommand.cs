using System.CommandLine;
using BikeDispatch.Host.CityData.Import;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Cli;

internal static class InitCommand
{
    public static Command Create(Terminal terminal)
    {
        var directory = new Argument<string>("DIR") { Description = "The city's folder." };
        var gbfs = Text("--gbfs", "URL|FOLDER", "The address of a feed's gbfs.json, or a folder of its files.");
        var stations = Text("--stations", "FILE", "A list of stations, as CSV or xlsx.");
        var timeZone = Text("--time-zone", "ZONE", "Such as Europe/Rome. Needed unless the feed states it.");
        var country = Text("--country", "CC", "For public holidays, such as IT. By default, the time zone's.");
        var name = Text("--name", "NAME", "The city's name. By default, the feed's or the folder's.");
        var zone = Text("--zone", "NAME", "Keep only the stations of this town or region.");
        var osrm = Text("--osrm", "URL", "Fill travel.csv with road times from this OSRM server.");
        var update = new Option<bool>("--update")
        {
            Description = "Take in new, changed and removed stations, and keep your edits.",
        };
        var force = new Option<bool>("--force") { Description = "Overwrite the city that is there." };
        var json = CommonOptions.Json();
        var command = new Command("init", "Make a city folder from a GBFS feed or a list of stations.")
        {
            directory,
            gbfs,
            stations,
            timeZone,
            country,
            name,
            zone,
            osrm,
            update,
            force,
            json,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                using var downloader = new Downloader(Downloader.UsualTimeout, TimeProvider.System);
                var setup = new CitySetup(parsed.GetRequiredValue(directory), downloader, terminal.Log)
                {
                    Gbfs = parsed.GetValue(gbfs),
                    Sheet = parsed.GetValue(stations),
                    Zone = parsed.GetValue(zone),
                    OsrmServer = parsed.GetValue(osrm) is not { } server
                        ? null
                        : Downloader.WebAddress(server)
                            ?? throw new InputException("--osrm takes a web address, such as http://localhost:5000."),
                };
                var updates = parsed.GetValue(update);
                if (setup.Folder.Length == 0 || File.Exists(setup.Folder))
                    throw new InputException($"\"{setup.Folder}\" is not a folder. Name a folder for the city.");
                if (updates && parsed.GetValue(force))
                    throw new InputException("--update keeps your edits and --force discards them. Give only one.");
                if (
                    setup is { Gbfs: not null, Sheet: not null }
                    || (setup is { Gbfs: null, Sheet: null } && !(updates && setup.OsrmServer is not null))
                )
                {
                    throw new InputException("Say where the stations come from, with either --gbfs or --stations.");
                }

                foreach (
                    var ignored in new[] { timeZone, country, name }.Where(option =>
                        updates && parsed.GetValue(option) is not null
                    )
                )
                {
                    terminal.Log.Warn($"{ignored.Name} is ignored, because --update leaves city.json as it is.");
                }

                var report = updates
                    ? await setup.UpdateAsync(cancellation)
                    : await setup.MakeAsync(
                        parsed.GetValue(name),
                        parsed.GetValue(timeZone),
                        parsed.GetValue(country),
                        parsed.GetValue(force),
                        cancellation
                    );
                report.Print(terminal, parsed.GetValue(json));
            }
        );
        return command;
    }

    private static Option<string?> Text(string name, string value, string description) =>
        new(name) { Description = description, HelpName = value };
}
