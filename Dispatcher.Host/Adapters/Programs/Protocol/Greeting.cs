using System.Text.Json;
using BikeDispatch.Host.Adapters.Programs.Processes;
using BikeDispatch.Messages;

namespace BikeDispatch.Host.Adapters.Programs.Protocol;

/// <summary>A program's answer to <c>hello</c>.</summary>
/// <param name="IsReusable">It promises that no scenario affects a later one, so one process may serve many.</param>
internal sealed record Greeting(bool IsReusable, bool WantsForecast)
{
    public static Greeting Read(byte[] line) => Lines.Read(line, Read);

    private static Greeting Read(JsonElement json)
    {
        if (!json.Has("protocol"))
            throw new FormatException($"Answer hello with {{\"protocol\": {Lines.Version}}}.");
        var version = json.Whole("protocol", least: 0, most: int.MaxValue);
        if (version != Lines.Version)
        {
            throw new ProgramFault(
                $"It speaks version {version} of the protocol, and this bikedispatch speaks version {Lines.Version}. "
                    + $"Change the program to version {Lines.Version}, or use the bikedispatch that it was written for."
            );
        }
        json.RefuseOtherFields("protocol", "reusable", "forecast");
        return new Greeting(
            IsReusable: json.Has("reusable") && json.Flag("reusable"),
            WantsForecast: !json.Has("forecast") || json.Flag("forecast")
        );
    }
}
