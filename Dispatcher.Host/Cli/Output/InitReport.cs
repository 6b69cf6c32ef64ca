using System.Text.Json;
using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.CityData.Import;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Cli.Output;

/// <summary>What <c>init</c> made, assumed and set aside, and what to run next.</summary>
internal sealed record InitReport(
    string Folder,
    CityDefinition City,
    StationImport StationImport,
    StationsUpdate? Update,
    bool Updated
)
{
    private int Bikes => City.Stations.Sum(station => station.Bikes);

    private IEnumerable<IGrouping<string, SetAside>> Reasons => StationImport.Aside.GroupBy(row => row.Reason);

    private string FitCommand =>
        $"bikedispatch fit --city {(Folder.Any(char.IsWhiteSpace) ? $"\"{Folder}\"" : Folder)} --trips FILE...";

    public void Print(Terminal terminal, bool asJson)
    {
        foreach (var reason in Reasons)
        {
            terminal.Log.Warn(
                $"{reason.Count()} set aside, with {reason.Sum(row => row.Bikes)} bikes: {reason.Key} "
                    + $"({string.Join(", ", reason.Take(3).Select(row => row.Place))}{(reason.Count() > 3 ? ", …" : "")})."
            );
        }
        if (asJson)
        {
            JsonOutput.Print(terminal, WriteJson);
            return;
        }
        terminal.Out.WriteLine(
            $"{(Updated ? "Updated" : "Made")} {City.Name} in {Folder}: {City.Stations.Count} stations, "
                + $"{City.Stations.Sum(station => station.Capacity)} stands, {Bikes} bikes, time zone {City.Calendar.Zone.Id}."
        );
        if (Update is not null)
        {
            terminal.Out.WriteLine(
                $"Stations: {Update.Added.Count} added, {Update.Removed.Count} removed, {Update.Changed.Count} changed."
            );
        }

        if (StationImport.Aside.Count > 0)
        {
            terminal.Out.WriteLine(
                $"Set aside: {string.Join(", ", Reasons.Select(reason => $"{reason.Count()} {reason.Key}"))}."
            );
        }

        if (City.Roads.Count > 0)
            terminal.Out.WriteLine($"{CityFolder.TravelName} holds {City.Roads.Count} drives.");
        if (StationImport.Assumed.Count > 0)
            terminal.Out.WriteLine($"\nAssumed:{string.Concat(StationImport.Assumed.Select(line => $"\n  - {line}"))}");
        if (!Updated)
        {
            terminal.Out.WriteLine(
                $"\nNext, put your own depot, vans and shifts in {Path.Combine(Folder, CityFolder.SettingsName)}, and run:\n  {FitCommand}"
            );
        }
        else if (Update is { Added.Count: > 0 })
        {
            terminal.Out.WriteLine($"\nOnce the new stations have trips, run:\n  {FitCommand}");
        }
    }

    private void WriteJson(Utf8JsonWriter json)
    {
        json.WriteString("city", City.Name);
        json.WriteString("timeZone", City.Calendar.Zone.Id);
        json.WriteString("country", City.Country);
        json.WriteNumber("stations", City.Stations.Count);
        json.WriteNumber("bikes", Bikes);
        json.WriteNumber("vans", City.Vans.Count);
        json.WriteNumber("drives", City.Roads.Count);
        json.WriteObjects("setAside", Reasons, reason =>
        {
            json.WriteString("reason", reason.Key);
            json.WriteNumber("stations", reason.Count());
            json.WriteNumber("bikes", reason.Sum(row => (long)row.Bikes));
            WriteTexts("ids", reason.Select(row => row.Id).OfType<string>());
        });
        if (Update is not null)
        {
            WriteTexts("added", Update.Added);
            WriteTexts("removed", Update.Removed);
            WriteTexts("changed", Update.Changed);
        }
        WriteTexts("assumed", StationImport.Assumed);
        json.WriteString("next", FitCommand);

        void WriteTexts(string name, IEnumerable<string> texts)
        {
            json.WritePropertyName(name);
            JsonSerializer.Serialize(json, texts);
        }
    }
}
