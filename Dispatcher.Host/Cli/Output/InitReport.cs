using System.Text.Json;
using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.CityData.Import;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Cli.Output;

/// <summary>What <c>init</c> made, assumed and set aside, and what to run next.</summary>
internal sealed class InitReport(CitySetupResult result)
{
    private const int PlacesShown = 3;

    private CityDefinition City => result.City;

    private int Bikes => City.Stations.Sum(station => station.Bikes);

    private IEnumerable<IGrouping<string, SetAside>> Reasons => result.Import.Aside.GroupBy(row => row.Reason);

    private string FitCommand => $"bikedispatch fit --city {AsArgument(result.Folder)}";

    private string NextCommand =>
        result is { Import.IsFromCounts: true, Sheet: { } counts }
            ? $"{FitCommand} --stock-history {AsArgument(counts)}"
            : $"{FitCommand} --trips FILE...";

    public void Print(Terminal terminal, bool asJson)
    {
        if (asJson)
        {
            Warn(terminal.Log);
            JsonOutput.Print(terminal, WriteJson);
            return;
        }
        PrintFindings(terminal.Out, terminal.Log);
        WriteNextStep(terminal.Out);
    }

    /// <summary>All but the next step.</summary>
    public void PrintFindings(TextWriter output, ILogger log)
    {
        Warn(log);
        WriteSummary(output);
        WriteAssumptions(output);
    }

    private void Warn(ILogger log)
    {
        WarnOfRowsSetAside(log);
        foreach (var warning in result.Import.Warnings)
            log.Warn(warning);
    }

    public static string AsArgument(string path) => path.Any(char.IsWhiteSpace) ? $"\"{path}\"" : path;

    private void WarnOfRowsSetAside(ILogger log)
    {
        foreach (var reason in Reasons)
        {
            var bikes = reason.Sum(row => row.Bikes);
            var places = string.Join(", ", reason.Take(PlacesShown).Select(row => row.Place));
            var more = reason.Count() > PlacesShown ? ", …" : "";
            log.Warn($"{reason.Count()} set aside, with {bikes} bikes: {reason.Key} ({places}{more}).");
        }
    }

    private void WriteSummary(TextWriter output)
    {
        var verb = result.IsUpdate ? "Updated" : "Made";
        var stands = City.Stations.Sum(station => station.Capacity);
        output.WriteLine(
            $"{verb} {City.Name} in {result.Folder}: {City.Stations.Count} stations, "
                + $"{stands} stands, {Bikes} bikes, time zone {City.Calendar.Zone.Id}."
        );
        if (result.Changes is { } changes)
        {
            output.WriteLine(
                $"Stations: {changes.Added.Count} added, {changes.Removed.Count} removed, "
                    + $"{changes.Changed.Count} changed."
            );
        }
        if (result.Import.Aside.Count > 0)
        {
            var counts = Reasons.Select(reason => $"{reason.Count()} {reason.Key}");
            output.WriteLine($"Set aside: {string.Join(", ", counts)}.");
        }
        if (City.Roads.Count > 0)
            output.WriteLine($"{CityFolder.TravelName} holds {City.Roads.Count} drives.");
    }

    private void WriteAssumptions(TextWriter output)
    {
        if (result.Import.Assumed.Count == 0)
            return;
        var list = string.Concat(result.Import.Assumed.Select(line => $"\n  - {line}"));
        output.WriteLine($"\nAssumed:{list}");
    }

    private void WriteNextStep(TextWriter output)
    {
        if (!result.IsUpdate)
        {
            var settings = Path.Combine(result.Folder, CityFolder.SettingsName);
            output.WriteLine($"\nNext, put your own depot, vans and shifts in {settings}, and run:\n  {NextCommand}");
            if (!result.Import.IsFromCounts)
                output.WriteLine($"Or, with past counts and no trips:\n  {FitCommand} --stock-history FILE");
        }
        else if (result.Changes is { Added.Count: > 0 })
        {
            output.WriteLine($"\nOnce the new stations have trips, run:\n  {NextCommand}");
        }
    }

    private void WriteJson(Utf8JsonWriter json)
    {
        json.WriteString("city", City.Name);
        json.WriteString("timeZone", City.Calendar.Zone.Id);
        json.WriteString("country", City.Country);
        json.WriteString("region", City.Region);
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
        if (result.Changes is { } changes)
        {
            WriteTexts("added", changes.Added);
            WriteTexts("removed", changes.Removed);
            WriteTexts("changed", changes.Changed);
        }
        WriteTexts("assumed", result.Import.Assumed);
        WriteTexts("warnings", result.Import.Warnings);
        json.WriteString("next", NextCommand);

        void WriteTexts(string name, IEnumerable<string> texts)
        {
            json.WritePropertyName(name);
            JsonSerializer.Serialize(json, texts);
        }
    }
}
